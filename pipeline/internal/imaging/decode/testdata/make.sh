#!/bin/sh
# Makes the files that Go and OpenCV cannot write. Needs ImageMagick and poppler-utils.
set -e
card() { convert -size 48x32 "xc:$1" -fill '#cc0000' -draw 'rectangle 0,0 15,15' -depth 8 -strip png:-; }

card white | convert - -colorspace CMYK cmyk.jpg
card none | convert - -define webp:lossless=true alpha.webp
# A fax of two pages, marked as upside down.
card white | convert - -monochrome \( +clone -flop \) -compress Group4 -orient bottom-right pages.tif

page() { printf '%s 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 48 32]/Contents %s 0 R>> endobj\n' "$1" "$2"; }
square() { printf '%s 0 obj <</Length 16>> stream\n%s 16 16 16 re f\nendstream endobj\n' "$1" "$2"; }
{
	echo '%PDF-1.4'
	echo '1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj'
	echo '2 0 obj <</Type/Pages/Kids[3 0 R 4 0 R]/Count 2>> endobj'
	page 3 5 && page 4 6 && square 5 00 && square 6 32
	printf 'trailer <</Root 1 0 R>>\n%%%%EOF\n'
} | pdftocairo -pdf - pages.pdf
