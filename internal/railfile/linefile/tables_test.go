package linefile

import (
	"strings"
	"testing"
)

// Most tables describe one of these lines.
const (
	hill  = "0:80/0 1200:120/5 3800:40/-10 6000"
	flat  = "0:80/0 1200:120/0 3800:40/0 6000"
	downs = "0:48.28/0 1609.34:96.56/10 4023.36:64.37/-5 6437.38"
)

var tables = []fileCase{
	// Headings and units.
	{name: "English", text: "Chainage (m),Permissible line speed (kph),Ruling grade (%)\n0,80,0\n1200,120,0.5\n3800,40,-1\n6000,,\n", want: hill},
	{name: "joined words", text: "startKm,endKm,maxSpeedKmh,slopePerMille\n0,1.2,80,0\n1.2,3.8,120,5\n3.8,6,40,-10\n", want: hill},
	{name: "German", text: "von km;bis km;zul. Geschw.;Längsneigung in Promille\n0,0;1,2;80;0\n1,2;3,8;120;5\n3,8;6,0;40;-10\n", want: hill},
	{name: "German compounds", text: "Bahn-km;Streckenhöchstgeschwindigkeit in km/h;Steigung (+) / Gefälle (-) [o/oo]\n0;80;0\n1,2;120;5\n3,8;40;-10\n6;;\n", want: hill},
	{name: "hectometre posts", text: "km;VzG;Neigung ‰\n10,0+00;80;0\n11,1+100;120;5\n", refusal: `km is "11,1+100"`},
	{name: "hectometre posts, right", text: "km;VzG;Neigung ‰\n10,0 + 50;80;0\n11,2+50;120;5\n13,8+50;40;-10\n16,0+50;;\n", want: hill},
	{name: "French", text: "PK début;PK fin;V max (km/h);Pente (mm/m)\n0+000;1+200;80;0\n1+200;3+800;120;5\n3+800;6+000;40;-10\n", want: hill},
	{name: "French, de and à", text: "Du PK;Au PK;Vitesse limite;Déclivité (‰)\n0,000;1,200;80;0\n1,200;3,800;120;5\n3,800;6,000;40;-10\n", want: hill},
	{name: "Italian", text: "Progressiva chilometrica;Velocità massima;Pendenza per mille;Località di servizio\n0+000;80;0;Alba\n1+200;120;5;\n3+800;40;-10;\n6+000;;;Borgo\n",
		want: hill + ", Alba@0, Borgo@6000"},
	{name: "only units", text: "km,km/h,‰\n0,80,0\n1.2,120,5\n3.8,40,-10\n6,,\n", want: hill},
	{name: "commas in headings", text: "Position, km;Speed, m/s;Gradient, %\n0;25;0\n1,2;10;0,5\n2;;\n", want: "0:90/0 1200:36/5 2000"},
	{name: "headings on two lines", text: "\"Position\n(km)\",\"Speed\n(km/h)\"\n0,80\n1.2,120\n3.8,40\n6,\n", want: flat},
	{name: "a row of units", text: "Position,Speed,Gradient\n[miles],[mph],1 in\n0,30,0\n1,60,100\n2.5,40,-200\n4,,\n", want: downs},
	{name: "two rows of headings", text: "Kilometer;;Geschwindigkeit;Neigung\nvon;bis;km/h;‰\n0;1,2;80;0\n1,2;3,8;120;5\n3,8;6;40;-10\n", want: hill},
	{name: "unknown headings over units", text: "Plaats;Snelheid;Helling\nkm;km/h;‰\n0;80;0\n1,2;120;5\n3,8;40;-10\n6;;\n",
		refusal: "no column is known to hold the position", follow: `"Plaats"`, want: hill},
	{name: "units in the cells", text: "Position,Speed,Gradient\n0 km,80 km/h,0\n1.2 km,120 km/h,0.5 %\n3800 m,40km/h,-10‰\n6 km,,\n", want: hill},
	{name: "a table in Markdown", text: "| km | Speed (km/h) |\n|---|---|\n| 0 | 80 |\n| 1.2 | 120 |\n| 3.8 | 40 |\n| 6 | |\n", want: flat},
	{name: "details above, a total and a remark below", text: "Line,Orrel branch\nFrom,Mill\nMax speed,120\nLength,6 km\n\"Draft\n" +
		"From (m),To (m),Speed (km/h)\n0,1200,80\n1200,3800,120\n3800,6000,40\nTotal,6000,\n\nSource: survey,,\n", want: flat, warning: `"Total" is taken for a remark`},
	{name: "a header on every page", text: "km,Speed (km/h)\n0,80\n1.2,120\n\nPage two,\nkm,Speed (km/h)\n3.8,40\n6,\n", want: flat},

	// British ways.
	{name: "miles and chains", text: "Mileage,Line speed (mph),Gradient\n10m 00ch,30,Level\n11m 00ch,60,1 in 100 R\n12m 40ch,40,1 in 200 F\n14m 00ch,,\n", want: downs},
	{name: "miles and chains in two columns", text: "Miles,Chains,Speed (mph),Gradient (1 in N),Rise/Fall\n0,0,30,,Level\n1,0,60,100,R\n2,40,40,200,F\n4,0,,,\n", want: downs},
	{name: "from and to in miles and yards", text: "From,,To,,Speed,Gradient\nMiles,Yards,Miles,Yards,mph,1:n\n0,0,1,0,30,0\n1,0,2,880,60,100\n2,880,4,0,40,-200\n", want: downs},
	{name: "miles.chains", text: "Mileage (miles.chains),PSR (mph),Gradient\n0.00,30,L\n1.00,60,1:100\n2.4,40,-1:200\n4.00,,\n", want: downs},
	{name: "mileposts", text: "Milepost,Speed (mph),Grade\n0,30,0%\n1,60,1%\n2½,40,falling 1 in 200\n4,,\n", want: downs},
	{name: "1 in a thousand", text: "km,km/h,Gradient\n0,80,\"1 in 1,000\"\n2,,\n", want: "0:80/1 2000"},
	{name: "a mileage without a unit", text: "Mileage,Speed (mph)\n0.00,30\n2.40,\n", refusal: `"Mileage" has no unit`, follow: "miles.chains", want: "0:48.28/0 4023.36"},
	{name: "a speed without a unit", text: "km,Speed\n0,50\n2,\n", refusal: `"Speed" has no unit`, follow: "in mph", want: "0:80.47/0 2000"},
	{name: "Vmax beside miles", text: "Miles,Vmax\n0,50\n2,\n", refusal: `"Vmax" has no unit`},

	// Positions.
	{name: "falling", text: "km;Vmax;Neigung (‰)\n46,0;80;0\n44,8;120;5\n42,2;40;-10\n40,0;;\n", want: hill, warning: "--column 'Neigung (‰)=fall_permille'"},
	{name: "falling, with the signs turned", text: "von km;bis km;Vmax;Neigung (‰)\n6;4,8;80;0\n4,8;2,2;120;-5\n2,2;0;40;10\n",
		flags: "--column 'Neigung (‰)=fall_permille'", want: hill, warning: "the positions fall"},
	{name: "posts below zero", text: "PK;Vitesse\n-0+200;80\n1+000;120\n3+600;40\nPK 5+800;\n", want: flat},
	{name: "kilometres and metres", text: "km;m;Vmax\n12;300;80\n13;500;120\n16;100;40\n18;300;\n", want: flat},
	{name: "stationing", text: "Station,Speed (km/h)\n0+000.00,80\n1+200.00,120\n3+800.00,40\n6+000.00,\n", want: flat},
	{name: "stationing in feet", text: "Station,Speed (mph)\n10+00,30\n52+80,\n", refusal: `Station is "10+00"`},
	{name: "posts kept in metres", text: "PK;Vitesse\n12000;80\n13200;120\n15800;40\n18000;\n", refusal: `"PK" has no unit`, follow: "in m", want: flat},
	{name: "kilometres with a point among commas", text: "km;Vmax;Neigung ‰\n12.345;80;6,5\n19.645;;\n", refusal: "could be 12345 or a little over 12"},
	{name: "lengths", text: "Length (m),Speed (km/h),Gradient (‰)\n1200,80,0\n2600,120,5\n2200,40,-10\n", want: hill},
	{name: "starts and lengths", text: "position_m,length_m,speed_kmh\n0,1200,80\n1200,2600,120\n3800,2200,40\n", want: flat},
	{name: "lengths of something else", text: "position_m,length_m,speed_kmh\n0,200,80\n1200,150,120\n3800,90,40\n6000,200,40\n", want: flat, warning: `"length_m" has numbers`},
	{name: "a jump in the kilometres", text: "von km;bis km;Länge (m);Vmax\n0;1,2;1200;80\n1,2;3,8;2450;120\n3,8;6;2200;40\n6;7;1000;60\n", refusal: "row 3: the row is 2450 m long"},
	{name: "ends under any heading", text: "position_m,x2,speed_kmh\n0,1200,80\n1200,3800,120\n3800,6000,40\n", want: flat},
	{name: "names under From and To", text: "From,To,Start (km),End (km),Speed (km/h)\nA,B,0,1.2,80\nB,C,1.2,3.8,120\nC,D,3.8,6,40\n", want: flat},
	{name: "only ends", text: "bis km;Vmax\n1,2;80\n3,8;120\n", refusal: "none says where it begins"},
	{name: "distances to the next", text: "Distance to next (m),Speed (km/h)\n1200,80\n2600,120\n2700,40\n", refusal: "no column is known to hold the position",
		follow: "each row's length", want: "0:80/0 1200:120/0 3800:40/0 6500"},
	{name: "a gap", text: "position_m,end_m,speed_kmh\n0,1200,80\n1300,3800,120\n", refusal: "row 3: there is a gap between 1200 m, where the row before ends, and 1300 m"},
	{name: "an overlap", text: "From (km),To (km),km/h\n0,1.2,80\n1.1,3.8,120\n", refusal: "an overlap between 1.2 km, where the row before ends, and 1.1 km"},
	{name: "a last row with a new limit", text: "km,km/h\n0,80\n2,40\n", want: "0:80/0 2000", warning: "its limit of 40 km/h holds nowhere"},
	{name: "a caption among the rows", text: "km,km/h\n0,80\n1,80\n\nStart of the branch,north\n2,40\n3,\n", refusal: `row 5: km is "Start of the branch"`},
	{name: "a spoilt last row", text: "km,km/h\n0,80\n1,60\ntbd,\n", refusal: `km is "tbd"`},

	// Gradients.
	{name: "rises and falls", text: "km;Vmax;Steigung ‰;Gefälle ‰\n0;80;0;\n1,2;120;5;\n3,8;40;;10\n6;;;\n", want: hill},
	{name: "rampes and pentes", text: "PK;Vitesse;Rampe (mm/m);Pente (mm/m)\n0;80;0;0\n1,2;120;5;-\n3,8;40;-;10\n6;;;\n", want: hill},
	{name: "only falls", text: "km;Vmax;Gefälle ‰\n0;80;0\n1,2;120;-5\n3,8;40;10\n6;;\n", refusal: "positive uphill or downhill", follow: "if downhill", want: hill},
	{name: "signs the other way", text: "km;Vmax;Gefälle (+), Steigung (-) ‰\n0;80;0\n1,2;120;-5\n3,8;40;10\n6;;\n", refusal: "there are no gradients, unless", follow: "positive downhill", want: hill},
	{name: "a column of senses", text: "PK;Vitesse;Déclivité (‰);Sens\n0;80;0;palier\n1,2;120;5;rampe\n3,8;40;10;pente\n6;;;\n", want: hill},
	{name: "up and down", text: "km,km/h,‰,Direction\n0,80,0,\n1.2,120,5,up\n3.8,40,10,down\n6,,,\n", refusal: "may give it", follow: "rising from falling", want: hill},
	{name: "a misspelt gradient", text: "position_m,speed_kmh,gradeint_permille\n0,80,0\n1200,120,5\n3800,40,-10\n6000,,\n", refusal: `"gradeint_permille"`, follow: "positive uphill", want: hill},
	{name: "values only where they change", text: "km,km/h,‰\n0,80,0\n0.5,,2\n1,60,\n1.5,,-3\n2,100,\n3,,\n", want: "0:80/0 500:80/2 1000:60/2 1500:60/-3 2000:100/-3 3000", warning: "only where it changes"},
	{name: "an empty gradient between ends", text: "From (m),To (m),km/h,‰\n0,500,80,4\n500,900,60,\n", refusal: "could mean level or still 4"},

	// Several tables.
	{name: "starts in two tables", text: "km,km/h\n0,80\n1.2,120\n3.8,40\n6,\n\nPosition (m),Gradient (%)\n0,0\n1200,0.5\n3800,-1\n", want: hill},
	{name: "gradients first, and the end in them", text: "Neigungen\nkm;Neigung ‰\n0;0\n1,2;5\n3,8;-10\n6;\nGeschwindigkeiten\nkm;Vmax\n0;80\n1,2;120\n3,8;40\n", want: hill},
	{name: "side by side", text: "Speed limits,,,Gradients,\nkm,Speed (km/h),,km,Gradient (‰)\n0,80,,0,0\n1.2,120,,1,0\n3.8,40,,1.2,5\n6,,,3.8,-10\n,,,6,\n", want: hill},
	{name: "side by side without a gap", text: "From (m),To (m),km/h,From (m),To (m),‰\n0,2000,80,0,500,3\n,,,500,2000,-2\n", want: "0:80/3 500:80/-2 2000"},
	{name: "stations and curves apart", text: "km,km/h\n0,80\n1.2,120\n3.8,40\n6,\n\nStation,km\nQuay,6\nMill,0\n\nFrom (km),To (km),Radius (m)\n1,1.4,600\n",
		want: flat + ", Mill@0, Quay@6000", warning: `"Radius (m)" has numbers`},
	{name: "gradients that stop short", text: "km,km/h\n0,80\n6,\n\nFrom (km),To (km),‰\n0,5,2\n", refusal: "the gradients end at 5 km and the speed limits at 6 km"},
	{name: "gradients that begin late", text: "km,km/h\n0,80\n6,\n\nkm,‰\n1,2\n", refusal: "the gradients begin at 1 km"},
	{name: "tables that run apart", text: "km,km/h\n0,80\n6,\n\nkm,‰\n6,2\n0,\n", refusal: "run the other way"},
	{name: "a station beyond the end", text: "km,km/h\n0,80\n6,\n\nStation,km\nQuay,7\n", refusal: "outside the speed limits"},
	{name: "two tables of limits", text: "km,km/h\n0,80\n6,\n\nkm,mph\n0,50\n6,\n", refusal: "speed limits in two tables", follow: "leave out row 5", want: "0:80/0 6000", warning: "has numbers"},
	{name: "a second table with unknown values", text: "km,km/h\n0,80\n6,\n\nkm,Value\n0,-2\n", refusal: `unless the column "Value"`, follow: "positive uphill|in ‰", want: "0:80/-2 6000"},

	// Columns that are not known, or not alone.
	{name: "Dutch", text: "Afstand (km);Snelheid;Helling\n0;80;0\n1,2;120;5\n3,8;40;-10\n6;;\n", refusal: "no column is known to hold the speed limit",
		follow: `"Snelheid"|"Afstand (km)"|positive uphill|in km/h|in ‰`, want: hill},
	{name: "no header", text: "0;80\n1200;120\n3800;40\n6000;\n", flags: "--column A=position_m --column speed_kmh=B", want: flat},
	{name: "numbers beside the documented columns", text: "km,position_m,speed_kmh,speed_freight,altitude,x\n5,0,80,60,410,-1.5\n6.2,1200,120,90,412,2\n8.8,3800,40,40,409,1\n11,6000,,,400,0\n",
		want: flat, warning: `"speed_freight" has numbers, and is not used`},
	{name: "look-alikes beside the documented columns", text: "Start km,End km\n12,19\nDistance (m),speed_kmh,,position_m,end,length,length_m,2024\n" +
		"5,80,,0,0,9,8,1\n9,120,,1200,0,9,8,1\n70,40,,3800,0,9,8,1\n800,,,6000,1,9,8,1\n", want: flat, warning: `"end" has numbers`},
	{name: "a limit missing between ends", text: "From (m),To (m),km/h,‰\n-,-,-,-\n0,500,,4\n500,900,60,2\n", refusal: "row 3: km/h is empty"},
	{name: "passenger and freight", text: "km,Passenger speed (km/h),Freight speed (km/h)\n0,120,90\n2,,\n", want: "0:120/0 2000", warning: "Freight"},
	{name: "two ranks", text: "km;Velocità rango A;Velocità rango C\n0;90;105\n2;;\n", refusal: "two columns for the speed limit", follow: "rango C", want: "0:105/0 2000", warning: "rango A"},
	{name: "an average is no limit", text: "km,Average speed (km/h)\n0,63\n2,\n", refusal: "no column is known to hold the speed limit"},
	{name: "an unknown unit in the row of units", text: "position_m,speed_kmh\nm,knots\n0,40\n900,\n", refusal: "knots"},
	{name: "an unknown unit in the heading", text: "km,Speed (knots)\n0,40\n2,\n", refusal: "has no unit"},
	{name: "a cell against its heading", text: "km,Speed (km/h)\n0,40\n1,60 mph\n2,\n", refusal: `"60 mph", but the column is in km/h`},
	{name: "two speeds in a cell", text: "km,Speed (mph)\n0,40/60\n2,\n", refusal: "it must be a number"},
	{name: "no such column", text: "km,km/h\n0,80\n2,\n", flags: "--column Tempo=speed", refusal: `there is no such column; there are "km", "km/h"`},
	{name: "no such meaning", text: "km,km/h\n0,80\n2,\n", flags: "--column km=positon_km", refusal: `did you mean "position_km"?`},
	{name: "a route in a table", text: "km,km/h\n0,80\n2,\n", flags: "--from Mill", refusal: "this file holds one line"},

	// Track conditions.
	{name: "conditions", text: "position_m,speed_kmh,condition\n0,80,level 1\n500,,manual neutral section\n600,80,Tunnel; radio-hole\n900,60,tunnel\n" +
		"1200,60,level crossing 20 km/h\n1500,60,ghosts\n2000,,\n", warning: `"ghosts" is no track condition`,
		want: "0:80/0 900:60/0 2000, level-1 0-0, neutral-section 500-600 0 true, tunnel-stopping-area 600-1200, radio-hole 600-900, level-crossing 1200-1200 20 false"},
	{name: "conditions apart", text: "km;Vmax;ETCS Level\n0;80;2\n1;80;2\n2;80;0\n3;;\n\nvon km;bis km;Streckenbedingung\n0,4;0,5;Schutzstrecke\n",
		want: "0:80/0 3000, level-2 0-0, neutral-section 400-500, level-0 2000-2000"},
	{name: "columns that only sound like conditions", text: "position_m,speed_kmh,condition,level crossing\n0,80,worn,x\n900,80,good,\n", want: "0:80/0 900"},
}

func TestTablesAsPeopleKeepThem(t *testing.T) { checkAll(t, tables) }

func TestNothingInATableIsMisreadWithoutAWord(t *testing.T) { checkAll(t, doubtfulTables) }

// Verifies: SR-19.
func TestAdviceQuotesAHeadingForTheShell(t *testing.T) {
	_, err := parseText("a b.csv", "km,\"Speed $(x) 'y'\x1b\"\n0,80\n2,\n")
	if want := `evcsim check 'a b.csv' --column 'Speed $(x) '\''y'\''?=speed_kmh'`; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
