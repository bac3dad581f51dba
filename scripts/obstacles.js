// Why Electron cannot run, and what to do about it. It runs before anything is installed, so it uses only Node.

/** The command line, the library and `serve` need the first. Electron's installer needs the second. */
export const NODE = { nearmiss: '20.19', electron: '22.12' };

export function isAtLeast(version, least) {
  const [own, wanted] = [version, least].map((each) => each.split('.').map(Number));
  return own[0] > wanted[0] || (own[0] === wanted[0] && own[1] >= wanted[1]);
}

const lastLinesOf = (output) => {
  const lines = output.split('\n').map((line) => line.trim());
  return lines.filter((line) => /error|fail|cannot|ENO|ECONN/i.test(line) && !line.startsWith('at ')).slice(0, 4);
};

export function downloadObstacle(output, nodeVersion) {
  const remedies = [
    ...(isAtLeast(nodeVersion, NODE.electron)
      ? []
      : [`Its installer needs Node ${NODE.electron} or later, and this is ${nodeVersion}.`]),
    'Behind a proxy, set HTTPS_PROXY and ELECTRON_GET_USE_PROXY=1. For a mirror, set ELECTRON_MIRROR.',
    'Then try again with: npx install-electron',
  ];
  return { reason: "Electron's binary could not be downloaded", details: [...lastLinesOf(output), ...remedies] };
}

export const NO_DISPLAY = {
  reason: 'There is no display for Electron',
  details: ['Start it from a desktop session, or set DISPLAY or WAYLAND_DISPLAY.'],
};

/** `output` is what Electron wrote before it ended. */
export function startObstacle(output, binary) {
  const helper = binary.replace(/[^/]*$/, 'chrome-sandbox');
  const library = /loading shared libraries: ([^:\s]+)/.exec(output)?.[1];
  if (/as root without --no-sandbox/.test(output))
    return { reason: "Electron's sandbox does not run as root", details: ['Start it as an ordinary user.'] };
  if (/SUID sandbox|No usable sandbox|user namespace|credentials\.cc/i.test(output))
    return {
      reason: 'Electron could not make its sandbox',
      details: [
        'AppArmor, as on Ubuntu 24.04, denies user namespaces to a program that has no profile. Give its helper the rights instead:',
        `  sudo chown root '${helper}' && sudo chmod 4755 '${helper}'`,
        'Nearmiss does not turn the sandbox off.',
      ],
    };
  if (library)
    return { reason: `Electron needs ${library}`, details: ["Install it with your system's package manager."] };
  return {
    reason: 'Electron could not start',
    details: [...lastLinesOf(output), 'To see more, run: npx electron . --enable-logging'],
  };
}
