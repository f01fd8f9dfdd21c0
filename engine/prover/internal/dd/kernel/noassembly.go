//go:build !amd64 || purego

package kernel

import "github.com/sumcert/sumcert/engine/internal/field"

func newScalarLoops(portable *portableLoops) loops { return portable }

func newVectorLoops(*field.Field) levelLoops { return nil }
