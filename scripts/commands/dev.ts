import { launch } from '../launch/launch';

export default function dev(): Promise<never> {
  return launch({ dev: true });
}
