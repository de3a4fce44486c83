package sample

import (
	"reflect"
	"testing"
)

func TestTheSeedDecidesThePhoto(t *testing.T) {
	first, err := Photo("ક ૪૫", 1)
	if err != nil {
		t.Fatal(err)
	}
	again, _ := Photo("ક ૪૫", 1)
	other, _ := Photo("ક ૪૫", 2)
	if !reflect.DeepEqual(first, again) || reflect.DeepEqual(first, other) {
		t.Error("the same seed must give the same photo, and another seed another")
	}
}

func TestTextOfNoKnownScriptIsRefused(t *testing.T) {
	if _, err := Photo("૪x", 1); err == nil {
		t.Error("wrote a Latin letter")
	}
}
