package main

import (
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestQuickStudy(t *testing.T) {
	if os.Getenv("CI") != "true" {
		t.Skip("takes about half a CPU minute; set CI=true to run it")
	}
	testscript.Run(t, testscript.Params{Files: []string{"testdata/quick_study.txtar"}})
}
