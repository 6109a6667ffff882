// Prints what this commit offers. For a release, save it beside this file as <commit>.txt.

import { currentSurface, formatSurface } from './surface';

process.stdout.write(formatSurface(currentSurface()));
