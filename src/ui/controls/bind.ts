interface Binding<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

/** Makes `bind(key)`, which gives a control the props to show and change that one property of the object. */
export function binder<Edited>(
  edited: Edited,
  onChange: (edited: Edited) => void,
): <Key extends keyof Edited>(key: Key) => Binding<Edited[Key]> {
  return (key) => ({ value: edited[key], onChange: (value) => onChange({ ...edited, [key]: value }) });
}
