package plotting

// This file holds the names that earlier releases offered and that now have a better form. Each keeps working.

// SharedY gives all the [Panels] one scale of values.
//
// Deprecated: Use [Chart.SharedScale], since that scale is not always vertical.
func (c *Chart) SharedY() *Chart { return c.SharedScale() }
