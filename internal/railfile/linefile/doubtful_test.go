package linefile

const lengths = "Length (m),Speed (km/h)\n1200,80\n2600,120\n2200,40\n"

// doubtfulTables are tables that can be misread without any error showing.
var doubtfulTables = []fileCase{
	// Numbers that stand apart.
	{name: "a sketch with the table's columns", text: lengths + "\n\n\n\n7,9\n", refusal: "row 9: this row stands 4 rows below"},
	{name: "a sum far below", text: lengths + "\n\n\n6000,\n", want: flat, warning: "row 8: this row stands 3 rows below"},
	{name: "numbers just below", text: lengths + "\n300,40\n", want: "0:80/0 1200:120/0 3800:40/0 6300", warning: "row 6: this row stands apart"},
	{name: "a sum without a word", text: lengths + "6000,40\n", want: "0:80/0 1200:120/0 3800:40/0 12000", warning: "as long as all the others"},
	{name: "a sketch two rows below", text: "Block,Length (m),km/h\na,400,60\nb,600,70\n\n\n,7,9\n", want: "0:60/0 400:70/0 1000", warning: "row 6"},
	{name: "a sketch below one row", text: "Length (m),km/h\n400,60\n\n\n\n7,9\n", refusal: "row 6: this row stands 3 rows below"},
	{name: "even spacing", text: "Length (m),km/h\n1200,80\n\n\n\n2600,120\n\n\n\n2200,40\n", want: flat},
	{name: "a sketch below positions", text: "Block,km,km/h\na,0,80\nb,1.2,120\nc,3.8,40\nd,6,40\n\n\n\n,70,9\n,80,9\n", want: flat, warning: "row 9"},
	{name: "the end far below", text: "km,km/h\n0,80\n1.2,120\n3.8,40\n\n\n\n6,\n", want: flat, warning: "row 8: this row stands apart"},

	// Several lines.
	{name: "two lines that both begin at 0", text: "Strecke;km;Vmax\n4711;0;80\n4711;2;\n4712;0;60\n4712;3;\n",
		refusal: "several lines", follow: `"4712"`, want: "0:60/0 3000"},
	{name: "a line named in its first row", text: "Route name,Length (m),km/h\nA,500,40\n,500,60\nB,700,70\n,100,50\n",
		refusal: "several lines", follow: "one route", want: "0:40/0 500:60/0 1000:70/0 1700:50/0 1800"},
	{name: "lines in any order", text: "CODE_LIGNE;PKD;PKF;V_MAX\n1;001+000;002+000;90\n2;000+000;003+000;60\n1;000+000;001+000;80\n2;003+000;004+000;50\n",
		refusal: "several lines", follow: `for "1"`, want: "0:80/0 1000:90/0 2000"},
	{name: "a route over two lines", text: "Line,From (m),To (m),km/h\nA,0,1200,80\nA,1200,3800,120\nB,3800,6000,40\n",
		want: flat, warning: `row 4: the column "Line" changes from "A" to "B"`},
	{name: "lines under an unknown heading", text: "Lijn,Length (m),km/h\nA,600,80\nA,600,80\nB,2600,120\nB,2200,40\n", want: flat, warning: `"Lijn" changes`},
	{name: "one row for each line", text: "Line,Length (m),km/h\nA,500,40\nB,700,70\n", want: "0:40/0 500:70/0 1200", warning: `"Line" changes`},
	{name: "a name for each section", text: "Route,Length (m),km/h\nA-B,1200,80\nB-C,2600,120\nC-D,2200,40\n", want: flat},
	{name: "two tables of lengths", text: "Harbour\n" + lengths + "Upland\n" + lengths,
		want: "0:80/0 1200:120/0 3800:40/0 6000:80/0 7200:120/0 9800:40/0 12000", warning: "row 7: the header stands here again"},
	{name: "no such line", text: "Line,Length (m),km/h\nA,500,40\n", flags: "--column Line=only:B", refusal: `no row has "B" in the column "Line"; it has "A"`},

	// Stops.
	{name: "arrivals beside lengths", text: "Length (m),km/h,Arrival stop\n1200,80,Birch\n2600,120,\n2200,40,Cedar\n", want: flat + ", Birch@1200, Cedar@6000"},
	{name: "from and to stations", text: "From station,To station,Length (m),km/h\nAlder,Birch,1200,80\nAlder,Birch,2600,120\nBirch,Cedar,2200,40\n",
		want: flat + ", Alder@0, Birch@3800, Cedar@6000"},
	{name: "German destinations", text: "von km;bis km;Vmax;Zielbahnhof\n6;4,8;80;Au\n4,8;2,2;120;\n2,2;0;40;Berg\n", want: flat + ", Au@1200, Berg@6000"},
	{name: "French destinations", text: "Gare de départ;Gare d'arrivée;Longueur (m);Vitesse\nAy;Bu;900;80\n", want: "0:80/0 900, Ay@0, Bu@900"},
	{name: "arrivals without ends", text: "km,km/h,Arrival station\n0,80,Birch\n2,,\n", refusal: "start or at the end", follow: "next row", want: "0:80/0 2000, Birch@2000"},
	{name: "times of arrival", text: "km,km/h,Station,Arrival\n0,80,Alder,08:00\n2,,Birch,08:05\n", want: "0:80/0 2000, Alder@0, Birch@2000", warning: `"Arrival" has numbers`},
	{name: "sides in German", text: "km;Vmax;Haltestelle Ausstieg\n0;80;links\n2;;rechts\n", want: "0:80/0 2000", warning: "does not seem"},
	{name: "sides by the compass", text: "km,km/h,Stop side\n0,80,North\n2,,South\n", want: "0:80/0 2000", warning: "does not seem"},
	{name: "origin and destination", text: "Length (m),km/h,Origin,Destination\n900,80,Ay,Bu\n", want: "0:80/0 900, Ay@0, Bu@900"},
	{name: "stops under unknown words", text: "Length (m),km/h,Station reached\n900,80,Bu\n", want: "0:80/0 900, Bu@0", warning: "reached=arrival"},
	{name: "the next station", text: "Length (m),km/h,Next station\n900,80,Bu\n", want: "0:80/0 900", warning: "station=arrival"},
	{name: "kinds of station", text: "km,km/h,Station type\n0,80,Halt\n1,80,Halt\n2,,Junction\n", want: "0:80/0 2000", warning: "does not seem"},

	// Encodings.
	{name: "Windows-1251", text: "km,km/h,Station\n0,80,\xd2\xe2\xe5\xf0\xfc\n2,,\n", want: "0:80/0 2000, Тверь@0", warning: "Windows-1251"},
	{name: "Windows-1250", text: "km,km/h,Station\n0,80,\xa3\xf3d\x9f\n2,,Wroc\xb3aw\n", want: "0:80/0 2000, Łódź@0, Wrocław@2000", warning: "Windows-1250"},
	{name: "Windows-1250 or 1252", text: "km,km/h,Station\n0,80,Plze\xf2\n2,,\n", want: "0:80/0 2000, Plzeò@0", warning: "save the file as UTF-8"},
	{name: "the same in both", text: "km,km/h,Station\n0,80,Gr\xfc\xdfe\n2,,\n", want: "0:80/0 2000, Grüße@0"},

	// Questions.
	{name: "ratios under per cent", text: "km,km/h,Gradient (%)\n0,80,0.012\n2,,\n", want: "0:80/0.12 2000", warning: "=gradient_ratio"},
	{name: "ends named after the gradient", text: "speed_from,speed_to,speed_kmh,slope_from,slope_to,slope_permille\n0,2000,80,0,1500,3\n,,,1500,2000,-2\n",
		refusal: "has no unit", follow: "in m|in m", want: "0:80/3 1500:80/-2 2000"},
	{name: "a speed for a direction", text: "km,Speed to London (mph)\n0,30\n2,\n", want: "0:48.28/0 2000"},
	{name: "falling rows in any order", text: "From (km),To (km),km/h\n2.2,0,40\n6,4.8,80\n4.8,2.2,120\n", want: flat},
	{name: "no limits", text: "km,Gradient (‰)\n0,2\n1,-3\n2,\n", refusal: "--default-speed", follow: "40 km/h",
		want: "0:40/2 1000:40/-3 2000", warning: "default speed of 40 km/h"},
	{name: "a default speed that is not needed", text: lengths, flags: "--default-speed 60", want: flat, warning: "is not used"},
	{name: "a default speed out of range", text: lengths, flags: "--default-speed 2", refusal: "must be from 5 to 600"},
	{name: "a problem behind every answer", text: "km,Speed\n0,80\n2,60\n1,60\n3,\n", refusal: "if it is in km/h, there is another problem: row 4"},
}
