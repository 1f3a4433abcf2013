package workbook

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/railfile/table"
)

// maxDays is the number of the last day that a spreadsheet can show, in the year 9999.
const maxDays = 2_958_465

// show gives the cell for a number in a format.
func (b *book) show(f format, number float64) table.Cell {
	if !b.withDates || !f.date || !(number >= 0 && number <= maxDays) {
		return f.show(number)
	}
	milliseconds := int64(math.Round(number * 24 * 3600 * 1000)) // A spreadsheet counts time in days.
	if !f.calendar {
		seconds := milliseconds / 1000
		fraction := strings.TrimRight(fmt.Sprintf(".%03d", milliseconds%1000), ".0")
		return table.Cell{Text: fmt.Sprintf("%d:%02d:%02d%s", seconds/3600, seconds/60%60, seconds%60, fraction)}
	}
	dayZero := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		dayZero = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return table.Cell{Text: time.UnixMilli(dayZero.UnixMilli() + milliseconds).UTC().Format("2006-01-02 15:04:05.999")}
}
