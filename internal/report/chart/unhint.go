package chart

import (
	"encoding/binary"
	"slices"
)

// unhinted returns a copy of a TrueType font without its hinting programs. They
// serve only low-resolution screens, and would be two thirds of a figure's PDF.
// Every glyph keeps its offset, so no table is rebuilt.
func unhinted(ttf []byte) []byte {
	ttf = slices.Clone(ttf)
	tables := map[string][]byte{}
	for i := range u16(ttf[4:]) {
		entry := ttf[12+16*i:]
		tag := string(entry[:4])
		tables[tag] = ttf[u32(entry[8:]):][:u32(entry[12:])]
		if tag == "fpgm" || tag == "prep" || tag == "cvt " {
			clear(entry[12:16]) // its length
		}
	}
	offset := func(glyph int) int {
		if long := u16(tables["head"][50:]) == 1; long {
			return u32(tables["loca"][4*glyph:])
		}
		return 2 * u16(tables["loca"][2*glyph:])
	}
	for glyph := range u16(tables["maxp"][4:]) {
		if data := tables["glyf"][offset(glyph):offset(glyph+1)]; len(data) > 0 {
			unhintGlyph(data)
		}
	}
	return ttf
}

func unhintGlyph(data []byte) {
	const header = 10
	if contours := int(int16(u16(data))); contours >= 0 {
		program := data[header+2*contours:]
		kept := copy(program[2:], program[2+u16(program):])
		clear(program[:2])
		clear(program[2+kept:])
		return
	}
	// A composite glyph: each component's flags give its size, and one of them
	// announces a program after the last.
	const wordArguments, scale, more, twoScales, matrix, program = 1, 1 << 3, 1 << 5, 1 << 6, 1 << 7, 1 << 8
	for at, flags := header, more; flags&more != 0; {
		flags = u16(data[at:])
		binary.BigEndian.PutUint16(data[at:], uint16(flags&^program))
		at += 6
		for _, part := range [][2]int{{wordArguments, 2}, {scale, 2}, {twoScales, 4}, {matrix, 8}} {
			if flags&part[0] != 0 {
				at += part[1]
			}
		}
	}
}

func u16(b []byte) int { return int(binary.BigEndian.Uint16(b)) }
func u32(b []byte) int { return int(binary.BigEndian.Uint32(b)) }
