//go:build !purego

package suspicion

// prefetch asks the processor to bring the weights of some slots into its cache, and does not wait for them.
//
//go:noescape
func prefetch(weights *[Slots]int16, slots []Slot)
