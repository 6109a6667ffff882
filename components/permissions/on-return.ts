import { useEffect } from 'react';

/** react-query's own listener sees a change of tab, but not one between two visible windows. */
export function useOnReturn(listener: () => unknown): void {
  useEffect(() => {
    const listening = new AbortController();
    let timer: number | undefined;
    const onReturn = (): void => {
      // A change of tab fires both events.
      window.clearTimeout(timer);
      if (document.visibilityState === 'visible') timer = window.setTimeout(listener, 50);
    };
    for (const type of ['focus', 'visibilitychange']) {
      window.addEventListener(type, onReturn, { signal: listening.signal });
    }
    return () => {
      listening.abort();
      window.clearTimeout(timer);
    };
  }, [listener]);
}
