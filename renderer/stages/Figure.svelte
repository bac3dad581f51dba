<!-- Paints a picture on a canvas, with zoom and pan. -->
<script lang="ts">
  import { select } from 'd3-selection';
  import { zoom, zoomIdentity, type D3ZoomEvent } from 'd3-zoom';
  import { untrack } from 'svelte';
  import { paint } from '../drawing/canvas.ts';
  import { contains, type Picture, type Point, type Viewport } from '../../core/drawing/shapes.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { following, opening, sight, type Camera } from './camera.ts';
  import Pannable from './Pannable.svelte';

  interface Drag {
    move(point: Point): void;
    drop(): void;
  }

  interface Props {
    picture: Picture;
    label: string;
    onpick?: (point: Point) => void;
    /** Without it, the arrow keys pan. */
    onstep?: (direction: Point) => void;
    onenter?: () => void;
    onviewport?: (viewport: Viewport) => void;
    /** Gives what a drag from this point does, if it does not pan. */
    ongrab?: (point: Point) => Drag | undefined;
    /** Whether the camera stays put when the picture grows, as it must while the user draws. */
    standsStill?: boolean;
  }
  const { picture, label, onpick, onstep, onenter, onviewport, ongrab, standsStill }: Props = $props();

  const PAN_PIXELS = 80;

  let canvas: HTMLCanvasElement;
  let width = $state(0);
  let height = $state(0);
  let camera = $state.raw<Camera>();
  /** Once the user has zoomed, a picture of another size keeps that zoom. */
  let isSteered = false;
  let drag: (Drag & { from: Point }) | undefined;
  const extent = $derived(JSON.stringify([picture.bounds, picture.home]));
  let last = { width: 0, height: 1 };
  const focus = $derived(JSON.stringify(picture.focus));

  const zooming = zoom<HTMLCanvasElement, unknown>()
    .scaleExtent([0.002, 6])
    .clickDistance(4)
    .filter(({ type, button }: MouseEvent) => !button && (type === 'wheel' || !drag))
    .on('zoom', ({ transform: { x, y, k }, sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
      camera = { x, y, scale: k };
      isSteered ||= Boolean(sourceEvent);
    });

  function pointOf({ offsetX, offsetY }: MouseEvent): Point {
    const { x = 0, y = 0, scale = 1 } = camera ?? {};
    return { x: (offsetX - x) / scale, y: (offsetY - y) / scale };
  }

  function onpointerdown(event: PointerEvent): void {
    const grabbed = ongrab?.(pointOf(event));
    drag = grabbed && { ...grabbed, from: pointOf(event) };
    if (drag) canvas.setPointerCapture(event.pointerId);
  }

  function onpointermove(event: PointerEvent): void {
    const point = pointOf(event);
    if (drag && Math.hypot(point.x - drag.from.x, point.y - drag.from.y) > 3) drag.move(point);
  }

  function onpointerup(): void {
    drag?.drop();
    drag = undefined;
  }

  /** A drawing is left alone while its states are in sight. Its bounds have a wide margin. */
  function isInSight(): boolean {
    const { x, y, width: across, height: down } = picture.bounds;
    const corners = [
      { x, y },
      { x: x + across, y: y + down },
    ];
    return (
      drag !== undefined || corners.every((corner) => camera && contains(sight(camera, width, height), corner, 70))
    );
  }

  function moveTo({ x, y, scale }: Camera): void {
    zooming.transform(select(canvas), zoomIdentity.translate(x, y).scale(scale));
  }

  /** Zooms around the focus if it is visible, and otherwise around the middle. */
  function zoomBy(factor: number): void {
    if (!camera) return;
    const point = picture.focus && contains(sight(camera, width, height), picture.focus) ? picture.focus : undefined;
    const { x, y, scale } = camera;
    zooming.scaleBy(
      select(canvas),
      factor,
      point ? [x + scale * point.x, y + scale * point.y] : [width / 2, height / 2],
    );
    moveTo(following(camera, { focus: point }, width, height));
    isSteered = true;
  }

  $effect(() => void select(canvas).call(zooming).on('dblclick.zoom', null));

  $effect(() => {
    if (!extent || width === 0 || height === 0) return;
    const hasNewWidth = width !== last.width;
    const isEnlarged = Math.abs(Math.log2(height / last.height)) > 0.5;
    last = { width, height };
    untrack(() => {
      // A pane that is enlarged or restored opens its picture afresh.
      if (isEnlarged) isSteered = false;
      // A stroke adds a line to the text, and the panes then make room for that.
      if (standsStill && !hasNewWidth && !isEnlarged && isInSight()) return;
      const kept =
        isSteered &&
        camera &&
        following(camera, { focus: picture.focus ?? picture.home ?? picture.bounds }, width, height);
      moveTo(kept || opening(picture, width, height));
    });
  });

  $effect(() => {
    if (focus) untrack(() => camera && moveTo(following(camera, picture, width, height)));
  });

  $effect(() => {
    if (!camera) return;
    const shown = picture;
    const { palette } = theme;
    const { x, y, scale } = camera;
    const viewport = { ...sight(camera, width, height), scale };
    untrack(() => onviewport?.(viewport));
    const frame = requestAnimationFrame(() => {
      const density = devicePixelRatio;
      canvas.width = width * density;
      canvas.height = height * density;
      const context = canvas.getContext('2d') as CanvasRenderingContext2D;
      context.setTransform(density * scale, 0, 0, density * scale, density * x, density * y);
      paint(context, shown.shapes(viewport), palette);
    });
    return () => cancelAnimationFrame(frame);
  });
</script>

<Pannable
  {label}
  {onenter}
  onzoom={zoomBy}
  onfit={() => {
    isSteered = false;
    moveTo(opening({ bounds: picture.bounds }, width, height));
  }}
  onstep={onstep ??
    (({ x, y }) => camera && moveTo({ ...camera, x: camera.x - x * PAN_PIXELS, y: camera.y - y * PAN_PIXELS }))}
>
  <canvas
    bind:this={canvas}
    bind:clientWidth={width}
    bind:clientHeight={height}
    onclick={(event) => camera && onpick?.(pointOf(event))}
    {onpointerdown}
    {onpointermove}
    {onpointerup}
  ></canvas>
</Pannable>

<style>
  canvas {
    display: block;
    width: 100%;
    height: 100%;
    cursor: grab;
  }
</style>
