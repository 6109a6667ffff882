import { pageQuery } from '@/lib/paging';
import { auditFilter } from '../audit-log/log';
import { auditEntry, pageOf } from './answers';

// A tenant's log and the platform's are read alike.

export const auditPage = {
  summary: 'The audit log, newest first',
  query: auditFilter.extend(pageQuery.shape),
  isCheckedByService: true,
  gives: pageOf(auditEntry),
} as const;

export const auditFile = {
  summary: 'The same as a file',
  query: auditFilter,
  isCheckedByService: true,
  gives: 'text/csv',
} as const;
