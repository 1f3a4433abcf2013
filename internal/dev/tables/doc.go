// Package tables has one test. It walks the table of faults and the table of mechanisms, and names all
// that an entry still lacks, with the file in which to add it.
package tables
