// Package lazy holds a result that is computed when it is first needed.
package lazy

import "sync"

// A Value is like [sync.OnceValue], but it is data and not a function, so a struct that has one can be kept
// from cell to cell. A snapshot leaves the result out, and it is computed again on demand.
type Value[T any] struct {
	once sync.Once `snapshot:"-"`
	get  func() T  `snapshot:"-"`
}

// Get returns the result of the first call's compute. If that panicked, so does every call.
func (v *Value[T]) Get(compute func() T) T {
	v.once.Do(func() { v.get = sync.OnceValue(compute) })
	return v.get()
}

// A Kept is a [Value] whose result is costly, and is therefore kept in a snapshot.
type Kept[T any] struct {
	mutex  sync.Mutex
	result *T
}

// Get returns the result of the first compute that did not panic.
func (k *Kept[T]) Get(compute func() T) T {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.result == nil {
		k.result = new(compute())
	}
	return *k.result
}
