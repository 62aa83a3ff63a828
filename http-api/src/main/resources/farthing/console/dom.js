// Builds elements. A string always becomes a text node, so no name or key is ever read as markup.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name, value);
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value);
    }
  }
  element.append(...children.flat(Infinity).filter(child => child || child === 0));
  return element;
}

export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const section = (title, ...children) => html('section', {}, html('h2', {}, title), children);

export const note = text => html('p', {class: 'faint'}, text);

export const verdict = (good, text) => html('span', {class: good ? 'good' : 'bad'}, text);

export const field = (label, attributes) => html('label', {}, label, html('input', attributes));

export function table(id, headings, rows) {
  return html('div', {id, class: 'scrolls', tabindex: 0},
    html('table', {},
      html('thead', {}, html('tr', {}, headings.map(heading => html('th', {scope: 'col'}, heading)))),
      html('tbody', {}, rows.map(row => html('tr', {}, row.map(cell => html('td', {}, cell)))))));
}

export function showProblem(failure) {
  const banner = document.getElementById('problem');
  banner.textContent = failure ? failure.message : '';
  banner.hidden = !failure;
}
