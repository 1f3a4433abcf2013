package scenario

import (
	"errors"
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
)

var errTouch = errors.New(`a touch is [column, row], from [1, 1] to [80, 30]; add "down" or "up" for one half of it`)

// asTouch lets a half lie just off the display, where a finger that has slid away lifts.
func asTouch(list []any) (board.Key, error) {
	touch, off := board.Touch, 0
	if len(list) == 3 {
		switch list[2] {
		case "down":
			touch = board.Finger
		case "up":
			touch = board.Lift
		default:
			return 0, errTouch
		}
		list, off = list[:2], 1
	}
	cell, err := tomlfile.AsList("", tomlfile.AsInt(1, board.Columns+off))(list)
	if err != nil || len(cell) != 2 || cell[1] > board.Rows+off {
		return 0, errTouch
	}
	return touch(cell[0]-1, cell[1]-1), nil
}

func spellTouch(key board.Key) string {
	half := ""
	if finger, lift := key.Halves(); finger {
		half = `, "down"`
	} else if lift {
		half = `, "up"`
	}
	column, row, _ := key.Touched()
	return fmt.Sprintf("[%d, %d%s]", column+1, row+1, half)
}
