import * as L from 'leaflet';

/** Draws on a canvas the size of the map whenever the view settles. Thousands of marks cost far less so than as layers. */
export class CanvasLayer extends L.Layer {
  private readonly canvas = L.DomUtil.create('canvas', 'overlay-canvas leaflet-zoom-hide');
  private readonly pane: string;
  private readonly paint: (context: CanvasRenderingContext2D, map: L.Map) => void;

  /** `paint` works in the map container's pixels. */
  constructor(pane: string, paint: (context: CanvasRenderingContext2D, map: L.Map) => void) {
    super();
    this.pane = pane;
    this.paint = paint;
  }

  override onAdd(map: L.Map): this {
    map.getPane(this.pane)?.append(this.canvas);
    this.redraw();
    return this;
  }

  override onRemove(): this {
    this.canvas.remove();
    return this;
  }

  override getEvents(): Record<string, () => void> {
    return { moveend: this.redraw };
  }

  private readonly redraw = (): void => {
    const { canvas, _map: map } = this;
    const { x, y } = map.getSize();
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    Object.assign(canvas, { width: x * devicePixelRatio, height: y * devicePixelRatio });
    Object.assign(canvas.style, { width: `${x}px`, height: `${y}px` });
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    this.paint(context, map);
  };
}
