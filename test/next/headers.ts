// Every Vitest test gets this in place of next/headers.
import { nextHeaders } from './request';

export const { headers, cookies } = nextHeaders;
