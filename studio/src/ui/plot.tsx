/** uPlot, sized to its box and drawn in the theme's colours. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";

import { useStore } from "../api/store";
import { colour, seriesToken, theme } from "./theme";

export type PlotOptions = Omit<uPlot.Options, "width" | "height">;

export interface PlotProps {
  label: string;
  /** A new object makes a new plot, so keep it in `useMemo`. A stroke may be a theme token. */
  options: PlotOptions;
  data: uPlot.AlignedData;
  /** Without it, the plot fills its parent. */
  height?: number;
  /** Keeps the zoom when the data changes. */
  keepScales?: boolean;
  onCreate?: (plot: uPlot) => void;
}

function resolve<T>(stroke: T | undefined, fallback: string): T | string {
  if (stroke === undefined) return colour(fallback);
  return (typeof stroke === "string" && colour(stroke)) || stroke;
}

function themed(options: PlotOptions): PlotOptions {
  const line = { stroke: colour("border"), width: 1 };
  const font = `12px ${colour("font")}`;
  return {
    ...options,
    scales: { ...options.scales, x: { time: false, ...options.scales?.x } },
    axes: (options.axes ?? [{}, {}]).map((axis) => ({
      font,
      labelFont: font,
      ...axis,
      stroke: resolve(axis.stroke, "muted"),
      grid: { ...line, ...axis.grid },
      ticks: { ...line, ...axis.ticks },
    })),
    series: options.series.map((series, index) =>
      index === 0
        ? series
        : { width: 1.5, ...series, stroke: resolve(series.stroke, seriesToken(index - 1)) },
    ),
  };
}

function fit(plot: uPlot, box: HTMLElement): void {
  const legendHeight = plot.root.querySelector(".u-legend")?.clientHeight ?? 0;
  plot.setSize({ width: box.clientWidth, height: box.clientHeight - legendHeight });
}

export function Plot(props: PlotProps): JSX.Element {
  const { options, data, height } = props;
  const element = useRef<HTMLDivElement>(null);
  const current = useRef<{ plot: uPlot; data: uPlot.AlignedData }>();
  const shownTheme = useStore(theme);

  useLayoutEffect(() => {
    const box = element.current;
    if (box === null) return;
    const size = { width: box.clientWidth, height: box.clientHeight };
    const plot = new uPlot({ ...themed(options), ...size }, data, box);
    const observer = new ResizeObserver(() => fit(plot, box));
    observer.observe(box);
    current.current = { plot, data };
    props.onCreate?.(plot);
    return () => {
      observer.disconnect();
      plot.destroy();
    };
  }, [options, shownTheme]);

  useLayoutEffect(() => {
    if (current.current === undefined || current.current.data === data) return;
    current.current.data = data;
    current.current.plot.setData(data, !props.keepScales);
    if (props.keepScales) current.current.plot.redraw();
  }, [data]);

  const style = height === undefined ? undefined : { height, minHeight: height, flex: "none" };
  return <div class="plot" ref={element} style={style} role="figure" aria-label={props.label} />;
}
