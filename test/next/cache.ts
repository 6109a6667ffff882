// Every Vitest test gets this in place of next/cache, which works only while Next serves a request.
import { vi } from 'vitest';

export const refresh = vi.fn();
export const revalidatePath = vi.fn();
export const revalidateTag = vi.fn();
export const updateTag = vi.fn();
export const cacheLife = vi.fn();
export const cacheTag = vi.fn();
export const unstable_noStore = vi.fn();
export const unstable_cache = (load) => load;
