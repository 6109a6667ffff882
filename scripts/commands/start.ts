import { launch } from '../launch/launch';

export default function start(): Promise<never> {
  return launch({ dev: false });
}
