package story

func (*Narrator) trainLevel(f Fact) Line {
	return say(Notable, "level", join(": ", f.Field("to"), f.Field("reason")))
}

func (*Narrator) condition(f Fact) Line {
	return say(Routine, "track", f.Field("name")+" at "+kilometre(f.Field("position_m")))
}
