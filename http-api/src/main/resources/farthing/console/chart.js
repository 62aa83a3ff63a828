// Draws lines on two axes. Each line is {name, points: [[x, y]], dashed, dots}.
import {html, svg} from './dom.js';

const HEIGHT = 240;
const MARGIN = {left: 62, right: 12, top: 10, bottom: 24};
const COLOURS = 6;

function roundStep(span) {
  const unit = 10 ** Math.floor(Math.log10(span / 4));
  return unit * [1, 2, 5, 10].find(factor => span / (unit * factor) <= 5);
}

export function chart(label, lines, xText, yText) {
  const width = Math.min(540, document.querySelector('main').clientWidth - 66);
  const points = lines.flatMap(line => line.points);
  const first = Math.min(...points.map(([x]) => x));
  const span = Math.max(...points.map(([x]) => x)) - first || 1;
  const highest = Math.max(...points.map(([, y]) => y)) || 1;
  const step = roundStep(highest);
  const steps = Math.ceil(highest / step);
  const across = x => MARGIN.left + (x - first) / span * (width - MARGIN.left - MARGIN.right);
  const down = y => MARGIN.top + (1 - y / (steps * step)) * (HEIGHT - MARGIN.top - MARGIN.bottom);

  const grid = Array.from({length: steps + 1}, (_, index) => index * step).map(y => [
    svg('line', {x1: MARGIN.left, x2: width - MARGIN.right, y1: down(y), y2: down(y)}),
    svg('text', {x: MARGIN.left - 6, y: down(y) + 4, 'text-anchor': 'end'}, yText(y))]);
  const ticks = ['start', 'middle', 'end'].map((anchor, index) => {
    const x = first + span * index / 2;
    return svg('text', {x: across(x), y: HEIGHT - 5, 'text-anchor': anchor}, xText(x));
  });
  const drawn = lines.map((line, index) => svg('g', {class: 'line' + index % COLOURS},
    svg('polyline', {class: line.dashed && 'dashed', points: line.points.map(([x, y]) => `${across(x)},${down(y)}`).join(' ')}),
    line.dots && line.points.map(([x, y]) =>
      svg('circle', {cx: across(x), cy: down(y), r: 4}, svg('title', {}, `${xText(x)}: ${yText(y)}`)))));

  return [
    svg('svg', {role: 'img', 'aria-label': label, width, height: HEIGHT, viewBox: `0 0 ${width} ${HEIGHT}`}, grid, ticks, drawn.reverse()),
    html('ul', {class: 'legend'}, lines.map((line, index) => html('li', {class: 'line' + index % COLOURS}, line.name)))];
}
