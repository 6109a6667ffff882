import { pool } from './client';

const PROBE_TIMEOUT_MS = 2000;

export async function databaseAnswers(): Promise<boolean> {
  const probe = { text: 'SELECT 1', query_timeout: PROBE_TIMEOUT_MS };
  try {
    await pool().query(probe);
    return true;
  } catch {
    return false;
  }
}
