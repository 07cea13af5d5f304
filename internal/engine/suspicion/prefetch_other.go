//go:build !amd64 || purego

package suspicion

// prefetch does nothing, since Go has no way to say it.
func prefetch(*[Slots]int16, []Slot) {}
