import type { ReactElement, ReactNode } from "react";

interface FieldProps {
  title: string;
  hint?: ReactNode;
  children: ReactNode;
}

/** A titled part of a form. Its controls carry their own accessible names. */
export function Field({ title, hint, children }: FieldProps): ReactElement {
  return (
    <div className="field">
      <div className="field-title">{title}</div>
      {children}
      {hint && <p className="field-hint">{hint}</p>}
    </div>
  );
}
