package cab

import "github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"

// ConstantTables gives a pointer to each table that decides what a press does. Both channels share them,
// and they are not in ROM, so a host should hold them to a CRC. It must not change them.
func ConstantTables() []any { return append(dialogue.ConstantTables(), &menus, &full, &compact) }
