import type { Channel } from '@/lib/auth/factors';
import { type ColorName, lightOf } from '@/lib/brand';
import { product } from '../product/definition';
import { settings } from '../settings';
import type { Letter, Message } from './message';

const color = (name: ColorName, usual: string): string => lightOf(product.colors[name]) ?? usual;

const SURFACE = color('surface', '#fff');
const MUTED = `color:${color('muted', '#5e6070')}`;
const PAGE = `margin:0;padding:32px 16px;background:${color('canvas', '#f7f7f9')};color:${color('ink', '#1a1b22')};font:15px/1.5 system-ui,sans-serif`;
const CARD = `max-width:440px;margin:auto;padding:28px;border-radius:12px;background:${SURFACE};overflow-wrap:anywhere`;
const CODE = 'font:600 28px ui-monospace,monospace;letter-spacing:4px';
const BUTTON = `display:inline-block;padding:9px 16px;border-radius:8px;background:${color('accent', '#4a45d1')};color:${SURFACE};text-decoration:none`;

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

  const { logo, footer, layout = card } = product.mail;
  const text = [opening, code, link && `${oneLine(link.label)}:\n${link.url}`, closing, footer];
  const content = [
    logo &&
      `<p style="margin-top:0"><img src="${escaped(new URL(logo, settings().appUrl).href)}" alt="${escaped(product.name)}" height="40"></p>`,
    `<h1 style="margin:0;font-size:19px">${escaped(subject)}</h1>`,
    `<p>${escaped(opening)}</p>`,
    code && `<p style="${CODE}">${escaped(code)}</p>`,
    link &&
      `<p><a href="${escaped(link.url.href)}" style="${BUTTON}">${escaped(link.label)}</a></p>`,
    `<p style="margin-bottom:0;${MUTED}">${escaped(closing)}</p>`,
    footer && `<p style="margin-bottom:0;font-size:12px;${MUTED}">${escaped(footer)}</p>`,
  ];
  return {
    subject,
    text: `${text.filter(Boolean).join('\n\n')}\n`,
    html: layout({ subject: escaped(subject), content: content.filter(Boolean).join('\n') }),
  };
}

function card({ content }: { content: string }): string {
  return `<!doctype html><html lang="en"><body style="${PAGE}"><div style="${CARD}">\n${content}\n</div></body></html>`;
}

/** A line break in a name could start a header, or a paragraph that seems to be ours. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, ' ');
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
