package guard

// ConstantTables gives a pointer to each of the guard's tables, so that its host can hold them to a CRC.
func ConstantTables() []any {
	return []any{
		&items, &corruptions, &indications, &modes, &levels, &statusWords, &colourNames, &filled, &phrases,
		&fullLayout, &compactLayout, &trackFreeQuestion, &dataViewTitle, &zoneEdges, dial(), crcTables(),
		&kindNames, &menuButtons, &atoButtons, &skipButtons, &skipConfirmations, &trackFreeButtons, &yes, &enter,
		&trainFields, &forms, &validations, &nothingAdded, &impossibleMission, &wrongCell,
	}
}
