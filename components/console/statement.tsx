import { Ban, Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Effect } from '@/lib/authz/types';
import type { Definition } from '@/lib/console/drafts';
import { isPolicy, rulesIn } from '@/lib/console/drafts';
import { policySentences, ruleSentence } from '@/lib/console/sentences';
import type { Vocabulary } from '@/lib/console/vocabulary';

/** A rule's sentence, marked by what it does. */
export function Statement({
  effect,
  children,
}: {
  effect: Effect | undefined;
  children: ReactNode;
}): ReactNode {
  return (
    <p className="wrap-anywhere flex gap-2">
      {effect === 'deny' ? (
        <Ban className="mt-0.5 size-4 shrink-0 text-danger" />
      ) : (
        <Check className="mt-0.5 size-4 shrink-0 text-accent" />
      )}
      <span className="min-w-0">{children}</span>
    </p>
  );
}

export function Statements({
  definition,
  vocabulary,
}: {
  definition: Definition;
  vocabulary: Vocabulary;
}): ReactNode {
  const policy = isPolicy(definition) ? definition : undefined;
  const said = new Map(
    rulesIn(definition).map((rule) => [ruleSentence(rule, vocabulary, policy), rule.effect]),
  );
  return (
    <div className="grid grid-cols-1 gap-1.5">
      {[...said].map(([sentence, effect]) => (
        <Statement key={sentence} effect={effect}>
          {sentence}
        </Statement>
      ))}
      {said.size === 0 && <p className="text-muted">It has no rules of its own.</p>}
      {policy && (
        <p className="text-muted empty:hidden">{policySentences(policy, vocabulary).join(' ')}</p>
      )}
    </div>
  );
}
