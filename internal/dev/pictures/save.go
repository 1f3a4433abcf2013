//go:build unix

package main

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"
)

func save(folder string, frames []screen, stills map[string]screen) error {
	files := map[string]*bytes.Buffer{"pair.gif": {}}
	err := gif.EncodeAll(files["pair.gif"], animate(frames))
	for name, still := range stills {
		files[name+".png"] = new(bytes.Buffer)
		err = cmp.Or(err, png.Encode(files[name+".png"], drawScreen(&still)))
	}
	for name, data := range files {
		err = cmp.Or(err, os.WriteFile(filepath.Join(folder, name), data.Bytes(), 0o666))
	}
	return err
}

// animate leaves each pixel transparent that has not changed, which keeps the file small.
func animate(frames []screen) *gif.GIF {
	var pictures []*image.RGBA
	for i := range frames {
		pictures = append(pictures, drawScreen(&frames[i]))
	}
	animation, palette, nearest := new(gif.GIF), commonColours(pictures), map[color.RGBA]uint8{}
	before := image.NewRGBA(pictures[0].Rect)
	for _, picture := range pictures {
		frame := image.NewPaletted(picture.Rect, palette)
		for i := range frame.Pix {
			c := pixel(picture, i)
			if _, known := nearest[c]; !known {
				nearest[c] = uint8(1 + palette[1:].Index(c))
			}
			if c != pixel(before, i) {
				frame.Pix[i] = nearest[c]
			}
		}
		animation.Image = append(animation.Image, frame)
		animation.Delay = append(animation.Delay, int(frameTime/(10*time.Millisecond)))
		before = picture
	}
	return animation
}

func pixel(picture *image.RGBA, i int) color.RGBA {
	p := picture.Pix[4*i:]
	return color.RGBA{p[0], p[1], p[2], p[3]}
}

// commonColours gives the transparent colour, and then the most frequent ones.
func commonColours(pictures []*image.RGBA) color.Palette {
	const paletteMax, sampleEvery = 256, 7
	counts := map[color.RGBA]int{}
	for _, picture := range pictures {
		for i := 0; i < len(picture.Pix)/4; i += sampleEvery {
			counts[pixel(picture, i)]++
		}
	}
	palette := color.Palette{color.Transparent}
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int { return counts[b] - counts[a] }) {
		if len(palette) < paletteMax {
			palette = append(palette, c)
		}
	}
	return palette
}
