package view

// GlobalBinder is a view with keys that work in every view.
type GlobalBinder interface {
	GlobalBindings(c *Console) []Binding
}

// GlobalBindings gathers those of all the views.
func (c *Console) GlobalBindings() (bindings []Binding) {
	for _, v := range c.Views {
		if binder, ok := v.(GlobalBinder); ok {
			bindings = append(bindings, binder.GlobalBindings(c)...)
		}
	}
	return bindings
}
