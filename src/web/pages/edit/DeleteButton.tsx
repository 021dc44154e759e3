import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { messages } from '../../shell/language.ts';

const text = messages({
  en: { remove: 'Delete', sure: 'Yes, delete it' },
  es: { remove: 'Eliminar', sure: 'Sí, eliminar' },
});

/** Deletes on a second press. */
export function DeleteButton({ onDelete }: { onDelete: () => void }): JSX.Element {
  const [armed, setArmed] = useState(false);
  return (
    <button
      type="button"
      class="danger"
      onBlur={() => setArmed(false)}
      onClick={() => (armed ? onDelete() : setArmed(true))}
    >
      {armed ? text.sure : text.remove}
    </button>
  );
}
