import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useAction } from '../../api/hooks.ts';
import { messages } from '../../shell/language.ts';
import { Plot, saveBlob } from '../../ui/controls.tsx';
import { ErrorBox } from '../../ui/ErrorBox.tsx';
import { analyse, type Choices } from './analysis.ts';
import { type Dataset, PLOT_NAMES } from './datasets.ts';

const text = messages({
  en: { enlarge: 'Enlarge', download: 'Download SVG', close: 'Close' },
  es: { enlarge: 'Ampliar', download: 'Descargar SVG', close: 'Cerrar' },
});

const WIDTH_PX = 720;

/** Draws the plot again at full width, for a dialog or a file. */
export function LargePlot({ dataset, choices }: { dataset: Dataset; choices: Choices }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [svg, setSvg] = useState<string | null>(null);
  const { run, busy, error } = useAction();
  const draw = async (): Promise<string> => (await analyse(dataset, { ...choices, widthPx: WIDTH_PX })).svg;
  const enlarge = async (): Promise<void> => {
    setSvg(await draw());
    dialog.current?.showModal();
  };
  const download = async (): Promise<void> => {
    const name = `${dataset.id}-${choices.plot.toLowerCase().replaceAll('_', '-')}.svg`;
    saveBlob(name, new Blob([await draw()], { type: 'image/svg+xml' }));
  };
  const label = PLOT_NAMES[choices.plot];
  return (
    <>
      <div class={busy ? 'row busy' : 'row'}>
        <button type="button" class="small" onClick={() => busy || run(enlarge)}>
          {text.enlarge}
        </button>
        <button type="button" class="small" onClick={() => busy || run(download)}>
          {text.download}
        </button>
      </div>
      <ErrorBox error={error} />
      <dialog ref={dialog} class="ocean-large" aria-label={label}>
        <form method="dialog" class="stack">
          {svg && <Plot svg={svg} label={label} />}
          <button type="submit">{text.close}</button>
        </form>
      </dialog>
    </>
  );
}
