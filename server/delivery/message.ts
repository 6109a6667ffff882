import type { Channel } from '@/lib/auth/factors';

/** `html` is absent from a text message. `id` stays the same when it is sent again. */
export type Message = {
  id: string;
  channel: Channel;
  to: string;
  subject: string;
  text: string;
  html?: string;
};

/** The receiver has refused this very message, so another try would fare no better. */
export class Undeliverable extends Error {
  override readonly name = 'Undeliverable';
}

/** What to say. All of it is plain text, which may hold anything that a user typed. */
export type Letter = {
  subject: string;
  opening: string;
  code?: string;
  link?: { label: string; url: URL };
  closing: string;
};
