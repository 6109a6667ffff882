import type { ReactNode } from 'react';
import { PASSWORD_LENGTH } from '@/lib/auth/password-length';
import type { FieldErrors, Fields } from '@/lib/forms';
import { PasswordField, TextField } from '../ui/field';

type StepView = {
  title: string;
  description: string;
  submitLabel: string;
  Fields(form: { values: Fields; errors: FieldErrors }): ReactNode;
};

// Not `type="email"`: the browser would refuse or rewrite addresses that the server normalises.
const EMAIL = {
  label: 'Email',
  inputMode: 'email',
  autoComplete: 'username',
  autoCapitalize: 'none',
  spellCheck: false,
  required: true,
} as const;

/** One view for each form step in server/flows, by the step's id. */
export const STEP_VIEWS: Readonly<Record<string, StepView>> = {
  credentials: {
    title: 'Sign in to Gatehouse',
    description: 'Enter your email and password to continue.',
    submitLabel: 'Sign in',
    Fields: ({ values, errors }) => (
      <>
        <TextField
          {...EMAIL}
          name="identifier"
          defaultValue={values.identifier}
          error={errors.identifier}
          autoFocus
        />
        <PasswordField
          label="Password"
          name="password"
          autoComplete="current-password"
          error={errors.password}
          required
        />
      </>
    ),
  },

  operator: {
    title: 'Create the first operator',
    description: 'This account runs the platform and every workspace.',
    submitLabel: 'Continue',
    Fields: ({ values, errors }) => (
      <>
        <TextField
          label="Name"
          name="name"
          autoComplete="name"
          defaultValue={values.name}
          error={errors.name}
          required
          autoFocus
        />
        <TextField {...EMAIL} name="email" defaultValue={values.email} error={errors.email} />
      </>
    ),
  },

  'set-password': {
    title: 'Choose a password',
    description: 'Several unrelated words make a strong one.',
    submitLabel: 'Save password',
    Fields: ({ errors }) => (
      <PasswordField
        label="New password"
        name="password"
        autoComplete="new-password"
        hint={`${PASSWORD_LENGTH.min} to ${PASSWORD_LENGTH.max} characters.`}
        error={errors.password}
        required
        autoFocus
      />
    ),
  },
};
