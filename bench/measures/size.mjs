import { addedSize } from '../bundle.mjs';
import { installPeers, withVersion } from '../peers.mjs';
import { figure, table, verdict } from '../report.mjs';

const OURS = [
  ['Authogonal, own services', 'authogonal', 7_000],
  ['Authogonal with `authogonal/oidc`', 'authogonal-oidc', 17_000],
];
const PEERS = [
  'ngx-auth',
  'angular-oauth2-oidc',
  'angular-auth-oidc-client',
  '@auth0/auth0-angular',
];

export async function measure() {
  installPeers();
  const rows = [];
  for (const [label, app, target] of OURS) {
    const size = await addedSize(app, 'ngrx');
    const total = figure(await addedSize(app, 'plain'));
    rows.push([label, figure(size), total, verdict(`${figure(target)} or less`, size <= target)]);
  }
  rows.push(['NgRx store and effects', '', figure(await addedSize('ngrx', 'plain')), '']);
  for (const peer of PEERS) {
    const size = await addedSize(peer.replace('@auth0/', ''), 'plain');
    rows.push([withVersion(peer), figure(size), '', '']);
  }
  return table(['Library', 'Gzip bytes added', 'With NgRx counted', 'Target'], rows);
}
