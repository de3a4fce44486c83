package lines

var FontMaker = fontMaker
