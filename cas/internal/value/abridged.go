package value

// Abridged is the Data of a Dressed value that shows remainders which the value itself has not, as a series does
// whose coefficients are series in another variable.
type Abridged interface {
	// Loss is the note for one who computes with the value.
	Loss() string
}

func abridgedOf(v Value) Abridged {
	d, _ := v.(*Dressed)
	if d == nil {
		return nil
	}
	abridged, _ := d.Data.(Abridged)
	return abridged
}

// NoteAbridged gives the note of a value that is about to lose its remainders.
func (e *Env) NoteAbridged(v Value) {
	if abridged := abridgedOf(v); abridged != nil {
		e.Warn(abridged.Loss())
	}
}

// MapAbridged is Map, but leaves an abridged entry in its dress.
func MapAbridged(v Value, f func(Value) Value) Value {
	if abridgedOf(v) == nil {
		return Map(v, f)
	}
	if list, ok := AsList(v); ok {
		return ListOf(list, func(item Value) Value { return MapAbridged(item, f) })
	}
	return f(v)
}
