import type { StepView } from '../step';
import { Address, Consent, DeleteAccount, RemovePhone, SessionLimit } from './account';
import { Code, Link } from './codes';
import {
  BackupCodes,
  ConfirmFactorChange,
  EnrolMfa,
  EnrolPasskey,
  EnrolTotp,
  ManageMfa,
} from './enrolment';
import { Credentials, Email, Identifier, Invitation, MoreAboutYou, Operator } from './entry';
import { Factor, PickFactor } from './factor';
import { ChangePassword, Password, SetPassword } from './passwords';
import { LinkProvider, UnlinkProvider } from './providers';

/** One view for each form in server/flows, by its `step`. */
export const STEP_VIEWS: Readonly<Record<string, StepView>> = {
  credentials: Credentials,
  email: Email,
  'signup-fields': MoreAboutYou,
  identifier: Identifier,
  invitation: Invitation,
  operator: Operator,
  code: Code,
  link: Link,
  password: Password,
  'set-password': SetPassword,
  'change-password': ChangePassword,
  'pick-factor': PickFactor,
  factor: Factor,
  'enrol-mfa': EnrolMfa,
  'manage-mfa': ManageMfa,
  'enrol-totp': EnrolTotp,
  'enrol-passkey': EnrolPasskey,
  'backup-codes': BackupCodes,
  'confirm-factor-change': ConfirmFactorChange,
  'link-provider': LinkProvider,
  'unlink-provider': UnlinkProvider,
  address: Address,
  consent: Consent,
  'session-limit': SessionLimit,
  'remove-phone': RemovePhone,
  'delete-account': DeleteAccount,
};
