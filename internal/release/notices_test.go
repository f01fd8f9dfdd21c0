package main

import (
	"maps"
	"testing"
	"testing/fstest"
)

func TestLicencesAreThoseAboveALinkedPackage(t *testing.T) {
	tree := fstest.MapFS{"m/bare/a.go": {}}
	for _, name := range []string{"LICENSE", "PATENTS", "README", "licence.go", "a/b/LICENSE.txt", "unlinked/LICENSE"} {
		tree["m/one/"+name] = &fstest.MapFile{Data: []byte(name)}
	}
	got := map[string]string{}
	err := addLicences(got, tree, "", "m/one", "m/one/a/b")
	want := map[string]string{"m/one/LICENSE": "LICENSE", "m/one/PATENTS": "PATENTS", "m/one/a/b/LICENSE.txt": "a/b/LICENSE.txt"}
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if addLicences(got, tree, "", "m/bare", "m/bare") == nil {
		t.Error("a module without a licence passes")
	}
}
