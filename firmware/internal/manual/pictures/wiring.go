package main

import (
	"bytes"
	"fmt"
)

// part is a button or an LED, on a pin of the Pi's 40-pin header.
type part struct {
	name   string
	pin    int
	colour string // of an LED; a button has none
}

var parts = []part{
	{"1 Scan", 11, ""}, {"2 Repeat", 13, ""}, {"3 Back", 15, ""}, {"4 Next", 16, ""}, {"5 Mode", 18, ""},
	{"Ready", 29, "#2e9e44"}, {"Busy", 31, "#f2c200"}, {"Check", 33, "#d8322b"},
}

const (
	buttonGround, ledGround = 14, 34 // pins

	centre = 390 // of the header, in pixels
	pitch  = 32  // from one pin to the next
	reach  = 290 // from the centre to where the grounds join
)

// place returns a pin's middle, and -1 or 1 for the side that its wire leaves by.
func place(pin int) (x, y, side int) {
	side = 1 - 2*(pin%2)
	return centre + side*pitch/2, 80 + (pin-1)/2*pitch, side
}

// wiring draws the header with the default pins, as SVG.
func wiring() []byte {
	var svg bytes.Buffer
	add := func(format string, values ...any) { fmt.Fprintf(&svg, format+"\n", values...) }
	add(`<svg xmlns="http://www.w3.org/2000/svg" width="780" height="750" font-family="sans-serif" font-size="14" text-anchor="middle">`)
	add(`<style>path { fill: none; stroke: #222; stroke-width: 2 } .signal { stroke: #1560bd }</style>`)
	add(`<rect width="780" height="750" fill="#fff"/>`)
	add(`<text x="%d" y="28">The Pi's header, seen from above</text>`, centre)
	add(`<text x="%d" y="52">inner row</text><text x="%d" y="52">outer row</text>`, centre-42, centre+42)
	add(`<text x="%d" y="734">↓ towards the USB sockets</text>`, centre)
	add(`<text x="%d" y="101" fill="#b3261e">5 V: leave free</text>`, centre+92)
	add(`<rect x="%d" y="62" width="72" height="%d" rx="6" fill="#e4e4e4"/>`, centre-36, 20*pitch+4)

	fills := map[int]string{2: "#b3261e", 4: "#b3261e", buttonGround: "#222", ledGround: "#222"}
	for _, p := range parts {
		fills[p.pin] = "#1560bd"
		x, y, side := place(p.pin)
		add(`<g transform="translate(%d %d) scale(%d 1)">%s</g>`, centre, y, side, symbol(p))
		add(`<text x="%d" y="%d" font-weight="bold">%s</text>`, x+side*66, y-6, p.name)
	}

	// Each ground passes round the end of its group, to reach the parts on the inner side.
	_, firstButton, _ := place(parts[0].pin)
	_, lastButton, _ := place(parts[4].pin)
	x, y, _ := place(buttonGround)
	add(`<path d="M%d %dH%dM%d %dV%dH%dV%d"/>`, x, y, centre+reach, centre-reach, firstButton, lastButton+pitch*3/2, centre+reach, y)
	add(`<text x="%d" y="%d">ground of the buttons</text>`, centre+160, y-6)
	_, firstLED, _ := place(parts[5].pin)
	x, y, _ = place(ledGround)
	add(`<path d="M%d %dH%dV%dH%dV%d"/>`, x, y, centre+reach, y+pitch*3/2, centre-reach, firstLED)
	add(`<text x="%d" y="%d">ground of the LEDs</text>`, centre+160, y-6)
	add(`<text x="%d" y="%d">An LED's long leg goes to its resistor</text>`, centre-176, firstLED-32)

	for pin := 1; pin <= 40; pin++ {
		x, y, _ := place(pin)
		fill, ink := fills[pin], "#fff"
		if fill == "" {
			fill, ink = "#fff", "#666"
		}
		add(`<circle cx="%d" cy="%d" r="12" fill="%s"/><text x="%[1]d" y="%[4]d" font-size="12" fill="%s">%d</text>`, x, y, fill, y+4, ink, pin)
	}
	add(`</svg>`)
	return svg.Bytes()
}

// symbol draws a part and its wires, from the header at the origin to the ground on the right.
func symbol(p part) string {
	joint := fmt.Sprintf(`<circle cx="%d" r="4"/>`, reach)
	if p.colour == "" {
		return fmt.Sprintf(`<path class="signal" d="M16 0H170"/><path d="M168 -7H202M185 -7V-15M179 -15H191M200 0H%d"/>`, reach) +
			`<circle cx="170" r="3"/><circle cx="200" r="3"/>` + joint
	}
	return fmt.Sprintf(`<path class="signal" d="M16 0H228"/><path d="M246 -10V10M246 0H%d"/>`, reach) +
		`<rect x="134" y="-10" width="56" height="20" fill="#fff" stroke="#222"/><text transform="scale(-1 1)" x="-162" y="5">330 Ω</text>` +
		fmt.Sprintf(`<polygon points="228,-10 228,10 246,0" fill="%s" stroke="#222"/>`, p.colour) + joint
}
