// Package text is words for people: the programs' manners, suggestions for mistyped names, text files as
// editors save them, events told as a story, progress, and the ticks of axes.
//
// It may import faultinject, and the rows below in docs/architecture.md.
package text
