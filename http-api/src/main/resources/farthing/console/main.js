// Signs in, finds the page that the address names, and keeps it up to date.
import {get, useKey} from './api.js';
import {bucketPage} from './bucket.js';
import {clusterPage} from './cluster.js';
import {field, html, note, section, showProblem} from './dom.js';
import {plannerPage} from './planner.js';
import {storagePage} from './storage.js';

const REFRESH_MS = 2_000;
const main = document.querySelector('main');
let turn = 0;
let timer;
let loadFailed = false;

function load(hash) {
  if (hash.startsWith('#/buckets/')) {
    return bucketPage(decodeURIComponent(hash.slice('#/buckets/'.length)));
  }
  return hash === '#/planner' ? plannerPage() : hash === '#/storage' ? storagePage() : clusterPage(refresh);
}

// Elements with an id keep the focus and their scrolling when they are drawn again.
function draw(parts) {
  const focused = document.activeElement.id;
  const scrolled = [...main.querySelectorAll('.scrolls')].map(box => [box.id, box.scrollLeft, box.scrollTop]);
  main.replaceChildren(...parts.filter(Boolean));
  scrolled.forEach(([id, left, top]) => document.getElementById(id)?.scrollTo(left, top));
  document.getElementById(focused)?.focus({preventScroll: true});
}

async function refresh() {
  const mine = ++turn;
  clearTimeout(timer);
  const outcome = await load(location.hash).then(parts => ({parts}), failure => ({failure}));
  if (mine !== turn) {
    return;
  }
  if (outcome.failure || loadFailed) {
    showProblem(outcome.failure);
  }
  loadFailed = Boolean(outcome.failure);
  if (outcome.parts) {
    draw(outcome.parts);
  }
  if (location.hash !== '#/planner' || loadFailed) {
    timer = setTimeout(refreshWhenVisible, REFRESH_MS);
  }
}

// Each refresh asks every site, which is billed.
function refreshWhenVisible() {
  if (document.hidden) {
    timer = setTimeout(refreshWhenVisible, REFRESH_MS);
  } else {
    refresh();
  }
}

function navigate() {
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.hash === (location.hash || '#/') ? 'page' : null;
  }
  showProblem(null);
  main.replaceChildren(note('Loading…'));
  main.focus({preventScroll: true});
  refresh();
}

function signIn() {
  return new Promise(resolve => {
    const submit = event => {
      event.preventDefault();
      useKey(event.target.elements.key.value, event.target.elements.secret.value);
      get('cluster').then(resolve, showProblem);
    };
    main.replaceChildren(section('Sign in with the root credentials', html('form', {submit},
      field('Key', {name: 'key', required: true, autocomplete: 'username'}),
      field('Secret', {name: 'secret', type: 'password', required: true, autocomplete: 'current-password'}),
      html('button', {}, 'Sign in'))));
    main.querySelector('input').focus();
  });
}

async function start() {
  const health = await get('health');
  document.getElementById('node').textContent = `seen from ${health.site}`;
  showProblem(null);
  if (health.needsKey && !isSecureContext) {
    main.replaceChildren(note('Signing in needs HTTPS, or a tunnel to localhost; the secret would travel in the clear.'));
    return;
  }
  if (health.needsKey) {
    await signIn();
  }
  addEventListener('hashchange', navigate);
  navigate();
}

function keepStarting() {
  start().catch(failure => {
    showProblem(failure);
    setTimeout(keepStarting, REFRESH_MS);
  });
}

keepStarting();
