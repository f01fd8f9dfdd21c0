//go:build !unix && !windows

package main

import "os"

func columns(*os.File) int { return 0 }
