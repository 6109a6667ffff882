import type { Channel } from '@/lib/auth/factors';
import type { Letter, Message } from './message';

const PAGE =
  'margin:0;padding:32px 16px;background:#f7f7f9;color:#1a1b22;font:15px/1.5 system-ui,sans-serif';
const CARD =
  'max-width:440px;margin:auto;padding:28px;border-radius:12px;background:#fff;overflow-wrap:anywhere';
const CODE = 'font:600 28px ui-monospace,monospace;letter-spacing:4px';
const BUTTON =
  'display:inline-block;padding:9px 16px;border-radius:8px;background:#4a45d1;color:#fff;text-decoration:none';

export function render(
  letter: Letter,
  channel: Channel,
): Pick<Message, 'subject' | 'text' | 'html'> {
  const { code, link } = letter;
  const [subject, opening, closing] = [
    oneLine(letter.subject),
    oneLine(letter.opening),
    oneLine(letter.closing),
  ];
  if (channel === 'sms') {
    return { subject, text: [`${subject}:`, code, link?.url].filter(Boolean).join(' ') };
  }

  const text = [opening, code, link && `${oneLine(link.label)}:\n${link.url}`, closing];
  const html = [
    `<!doctype html><html lang="en"><body style="${PAGE}"><div style="${CARD}">`,
    `<h1 style="margin:0;font-size:19px">${escaped(subject)}</h1>`,
    `<p>${escaped(opening)}</p>`,
    code && `<p style="${CODE}">${escaped(code)}</p>`,
    link &&
      `<p><a href="${escaped(link.url.href)}" style="${BUTTON}">${escaped(link.label)}</a></p>`,
    `<p style="margin-bottom:0;color:#5e6070">${escaped(closing)}</p>`,
    '</div></body></html>',
  ];
  return {
    subject,
    text: `${text.filter(Boolean).join('\n\n')}\n`,
    html: html.filter(Boolean).join('\n'),
  };
}

/** A line break in a name could start a header, or a paragraph that seems to be ours. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, ' ');
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
