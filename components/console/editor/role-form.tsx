import { CopyPlus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useRef, useState } from 'react';
import { Button } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { Section } from '@/components/ui/page';
import type { Permission, Role } from '@/lib/authz/types';
import { asRule, nameOf } from '@/lib/console/drafts';
import type { Cell } from '@/lib/console/matrix';
import { ancestorsOf, isIn, withoutCell } from '@/lib/console/matrix';
import { ruleSentence } from '@/lib/console/sentences';
import { plural } from '@/lib/text';
import { Inheritance } from '../inheritance';
import { Inherited, Matrix } from '../matrix';
import type { Bound } from './context';
import { orNone, replaced, useEditing } from './context';
import { IconButton, Toggles } from './controls';
import { RuleCard } from './rule-card';

export function RoleForm({
  value: role,
  onChange,
  roles,
}: Bound<Role> & { roles: readonly Role[] }): ReactNode {
  const { vocabulary } = useEditing();
  const [open, setOpen] = useState<number>();
  // So that ticking a box again brings its conditions back.
  const unticked = useRef(new Map<string, Permission[]>());
  const { permissions } = role;
  const others = roles.filter(({ id }) => id !== role.id);
  const heirs = others.filter((other) =>
    ancestorsOf(other, [...others, role]).some(({ id }) => id === role.id),
  );

  const setPermissions = (next: readonly Permission[], opened?: number): void => {
    setOpen(opened);
    onChange({ ...role, permissions: next });
  };
  const toggle = (cell: Cell): void => {
    const [key, here] = [JSON.stringify(cell), permissions.filter((one) => isIn(cell, one))];
    if (here.length === 0) {
      setPermissions([...permissions, ...(unticked.current.get(key) ?? [cell])]);
      return;
    }
    unticked.current.set(
      key,
      here.map((one) => ({ ...one, ...cell })),
    );
    setPermissions(withoutCell(cell, permissions, vocabulary));
  };

  return (
    <>
      <Section title="Includes these roles">
        <Toggles
          label="Included roles"
          choices={others
            .filter((other) => !heirs.includes(other))
            .map((other) => ({ value: other.id, label: nameOf(other) }))}
          value={role.inherits ?? []}
          onChange={(inherits) => onChange({ ...role, inherits: orNone(inherits) })}
        />
        <Inheritance roles={[...ancestorsOf(role, others), role, ...heirs]} current={role.id} />
      </Section>
      <Section title="What it allows">
        <Matrix role={role} roles={others} vocabulary={vocabulary} onToggle={toggle} />
      </Section>
      {permissions.length > 0 && (
        <Section title="Conditions and fields">
          <CardList label="Rules">
            {permissions.map((permission, index) => {
              const [rule, isOpen] = [asRule(permission), open === index];
              const change = (part: Partial<Permission>): void =>
                setPermissions(permissions.with(index, { ...permission, ...part }), index);
              const { action, resource } = permission;
              return (
                <RuleCard
                  key={index}
                  {...{ rule, isOpen }}
                  label={`${action} ${plural(resource)}`}
                  path={`permissions[${index}]`}
                  sentence={ruleSentence(rule, vocabulary)}
                  onChange={change}
                  tools={
                    <>
                      <Button
                        aria-expanded={isOpen}
                        onClick={() => setOpen(isOpen ? undefined : index)}
                      >
                        {isOpen ? 'Done' : 'Edit'}
                      </Button>
                      <IconButton
                        label="Add another rule for this action"
                        onClick={() =>
                          setPermissions(
                            permissions.toSpliced(index + 1, 0, { action, resource }),
                            index + 1,
                          )
                        }
                      >
                        <CopyPlus />
                      </IconButton>
                      <IconButton
                        label="Remove rule"
                        onClick={() => setPermissions(replaced(permissions, index, undefined))}
                      >
                        <Trash2 />
                      </IconButton>
                    </>
                  }
                />
              );
            })}
          </CardList>
        </Section>
      )}
      <Inherited role={role} roles={others} vocabulary={vocabulary} />
    </>
  );
}
