//go:build unix

package main

import (
	"image"
	"image/draw"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/gomonobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

const (
	cellWidth, cellHeight = 8, 16
	baseline              = 12
)

var faces = map[bool]font.Face{false: face(gomono.TTF), true: face(gomonobold.TTF)}

func face(file []byte) font.Face {
	parsed, err := opentype.Parse(file)
	if err != nil {
		panic(err) // The font is a part of this program.
	}
	sized, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: 13.3, DPI: 72, Hinting: font.HintingFull})
	if err != nil {
		panic(err)
	}
	return sized
}

// substitutes stand for characters that the font lacks.
var substitutes = map[rune]rune{'▶': '►', '◐': '●', '◑': '●', '◒': '●', '◓': '●'}

func drawScreen(s *screen) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, len(s[0])*cellWidth, len(s)*cellHeight))
	for row := range s {
		for column, c := range s[row] {
			drawCell(picture, image.Pt(column*cellWidth, row*cellHeight), c)
		}
	}
	return picture
}

func drawCell(picture *image.RGBA, at image.Point, c cell) {
	ink := image.NewUniform(c.ink)
	draw.Draw(picture, image.Rect(0, 0, cellWidth, cellHeight).Add(at), image.NewUniform(c.paper), image.Point{}, draw.Src)
	if parts := shapeOf(c.glyph); parts != nil {
		for _, part := range parts {
			draw.Draw(picture, part.Add(at), ink, image.Point{}, draw.Src)
		}
		return
	}
	if other, lacking := substitutes[c.glyph]; lacking {
		c.glyph = other
	}
	pen := font.Drawer{Dst: picture, Src: ink, Face: faces[c.bold], Dot: fixed.P(at.X, at.Y+baseline)}
	pen.DrawString(string(c.glyph))
}

// The arms of the characters that draw lines, from the middle of a cell.
var (
	left, right = image.Rect(0, 7, 4, 8), image.Rect(3, 7, cellWidth, 8)
	up, down    = image.Rect(3, 0, 4, 8), image.Rect(3, 7, 4, cellHeight)

	lines = map[rune][]image.Rectangle{
		'─': {left, right}, '│': {up, down}, '┌': {right, down}, '┐': {left, down}, '└': {right, up}, '┘': {left, up},
		'┤': {left, up, down}, '├': {right, up, down}, '━': {image.Rect(0, 7, cellWidth, 9)},
		'┄': {image.Rect(0, 7, 2, 8), image.Rect(4, 7, 6, 8)},
	}
)

// shapeOf gives the rectangles of a character that terminals draw themselves, so that it fills its cell
// exactly. It is nil for any other character.
func shapeOf(glyph rune) (parts []image.Rectangle) {
	if quarters := slices.Index([]rune(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"), glyph); quarters > 0 {
		for n := range 4 {
			if quarters>>n&1 == 1 {
				parts = append(parts, image.Rect(0, 0, cellWidth/2, cellHeight/2).Add(image.Pt(n%2*cellWidth/2, n/2*cellHeight/2)))
			}
		}
		return parts
	}
	switch {
	case glyph >= '▁' && glyph <= '▇':
		return []image.Rectangle{image.Rect(0, cellHeight-int(glyph-'▁'+1)*cellHeight/8, cellWidth, cellHeight)}
	case glyph >= '⠀' && glyph <= '⣿':
		return brailleDots(int(glyph - '⠀'))
	}
	return lines[glyph]
}

func brailleDots(dots int) []image.Rectangle {
	parts := []image.Rectangle{}
	for n, dot := range []image.Point{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}} {
		if dots>>n&1 == 1 {
			parts = append(parts, image.Rect(1, 1, 3, 3).Add(dot.Mul(4)))
		}
	}
	return parts
}
