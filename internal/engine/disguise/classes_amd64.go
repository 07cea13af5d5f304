//go:build !purego

package disguise

import "github.com/wordsieve/wordsieve/internal/engine/prefilter"

// allow is allowInGo, by the fastest kernel. starts must not be empty.
func (x *classIndex) allow(cells []cell, first int, starts []int32) int {
	if !prefilter.UsesVectors() {
		return x.allowInGo(cells, first, starts)
	}
	read := cells[first : first+len(starts)+placeCells-1] // the kernel checks no bounds
	return allowAVX2(x, &read[0], first, starts)
}

//go:noescape
func allowAVX2(x *classIndex, cells *cell, first int, starts []int32) int
