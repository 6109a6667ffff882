// Components and helpers for pages. They work in server and in client components.

/**
 * Show a control only to those who may use it.
 *
 * @example
 * <Can action="create" resource="note">…</Can>;
 */
export { Can, usePermission } from '@/components/permissions/can';

/**
 * Give `Can` the answers that came with a list's rows.
 *
 * @example
 * <IssuedPermissions map={page.permissions}>{rows}</IssuedPermissions>;
 */
export { IssuedPermissions } from '@/components/permissions/issued';

/**
 * In a client component: the slug of its tenant, and the PermissionMap with its `refresh`.
 *
 * @example
 * const href = tenantPath(useTenant(), 'notes');
 */
export { usePermissions, useTenant } from '@/components/permissions/provider';

/**
 * The address of a tenant's page, or of its API route.
 *
 * @example
 * tenantPath('acme', 'notes', id); // '/t/acme/notes/…'
 */
export { apiPath, tenantPath } from '@/lib/tenants';

/**
 * A form about a record, from a list of fields.
 *
 * @example
 * <RecordForm action={addNote} fields={[{ name: 'text', label: 'Text' }]} submitLabel="Add" />;
 */
export { RecordForm } from '@/components/permissions/record-form';

/**
 * Offer only the fields that the user may write, and save only those that they changed.
 *
 * @example
 * const fields = offerFields(FIELDS, abilities.editable, note);
 */
export { type Choice, changedFields, type FormField, offerFields } from '@/lib/form-fields';

/**
 * Type a server action and what it is sent. `nestFields` turns dotted names into objects.
 *
 * @example
 * nestFields({ 'purchase.price': '10' }); // { purchase: { price: '10' } }
 */
export { type Fields, type FormAction, nestFields } from '@/lib/forms';

/**
 * Any other form for a server action. It keeps what was typed, and is safe to send twice.
 *
 * @example
 * <ActionForm action={save}>{(failure) => <Alert message={failure?.message} />}</ActionForm>;
 */
export { ActionForm } from '@/components/ui/action-form';

/**
 * A form from a list of fields, which shows the action's `done` message.
 *
 * @example
 * <StackedForm action={save} fields={fields} submitLabel="Save" />;
 */
export { StackedForm } from '@/components/ui/stacked-form';

/**
 * Call the app's API from a page. It is refused if someone else has signed in since.
 *
 * @example
 * const response = await fetchAsPage(apiPath(tenant, 'notes'));
 */
export { fetchAsPage } from '@/components/ui/made-for';

/**
 * A form that is one button, which may first ask whether the user is sure.
 *
 * @example
 * <ActionButton action={approve} hidden={{ id }}>Approve</ActionButton>;
 */
export { ActionButton } from '@/components/ui/action-button';
export { ConfirmAction } from '@/components/ui/confirm-action';

/**
 * The frame of the view of a flow's form, and a button for one of the form's other `actions`.
 *
 * @example
 * const Terms: StepView = () => <Step title="Our terms" submit="Accept" />;
 */
export { OtherAction, Step, type StepView } from '@/components/auth/step';

/**
 * Name things in a sentence.
 *
 * @example
 * capitalized(plural('projectMember')); // 'Project members'
 */
export { capitalized, counted, inWords, plural } from '@/lib/text';

/**
 * A `fetch` that refreshes its access token, for a client that has no cookie.
 *
 * @example
 * const api = createAuthedFetch(options);
 */
export { createAuthedFetch } from '@/lib/auth/authed-fetch';

/**
 * The parts that the app's own pages are made of, in the product's colours.
 *
 * @example
 * <Page title="Notes" actions={<ButtonLink href={newPath}>New note</ButtonLink>}>
 *   <CardList label="Notes">{rows}</CardList>
 * </Page>;
 */
export { Page, Section } from '@/components/ui/page';
export { Extent } from '@/components/admin/ability-list';
export { Standalone } from '@/components/shell/standalone';
export { Alert } from '@/components/ui/alert';
export { Badge } from '@/components/ui/badge';
export { Button, ButtonLink } from '@/components/ui/button';
export { Card, CardList, DetailsCard } from '@/components/ui/card';
export { Checkbox } from '@/components/ui/checkbox';
export { ConfirmButton } from '@/components/ui/confirm';
export { EmptyState } from '@/components/ui/empty-state';
export { SelectField, TextArea, TextField } from '@/components/ui/field';
export { Link, TextLink } from '@/components/ui/link';
export { Logo } from '@/components/ui/logo';
export { Pager } from '@/components/ui/pager';
export { SubmitButton } from '@/components/ui/submit-button';
export { TimeAgo } from '@/components/ui/time-ago';
