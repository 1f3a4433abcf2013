package results

import (
	"encoding/json"
	"hash/crc32"
)

const resultsPerPage = 256

// Seen remembers each result of one campaign that has been counted, in four bytes. Two campaigns
// without a lock, or a file that was joined to itself, repeat results in any order.
type Seen map[int]*[resultsPerPage]uint32

// Note records the result with a number, such as that of a "run", which r has just given. It reports
// whether the number is new. Another result under a known number is an error: keeping either one could
// lose a hazard.
func (s Seen) Note(r *Reader, what string, number int, result any) (isNew bool, err error) {
	text, err := json.Marshal(result)
	if err != nil {
		return false, err
	}
	page := s[number/resultsPerPage]
	if page == nil {
		page = new([resultsPerPage]uint32)
		s[number/resultsPerPage] = page
	}
	earlier, sum := &page[number%resultsPerPage], crc32.ChecksumIEEE(text)|1
	if *earlier != 0 && *earlier != sum {
		return false, r.Errorf("gives %s %d another result than an earlier line; make that shard again", what, number)
	}
	isNew, *earlier = *earlier == 0, sum
	return isNew, nil
}
