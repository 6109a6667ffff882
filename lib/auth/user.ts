import { line } from '../text';

/** All of an account that others may see. */
export type PublicUser = { id: string; email: string; name: string };

/** What its owner sees. */
export type Profile = PublicUser & {
  username: string | null;
  phone: string | null;
  isEmailProven: boolean;
  createdAt: number;
};

export const personName = line('Name', 100);
