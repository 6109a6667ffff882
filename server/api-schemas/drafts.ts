import { z } from 'zod';
import { draftRequest } from '../console/proposal';
import { policy, role } from './definitions';

export const definition = z.union([role, policy]).nullable();

export const draft = draftRequest.extend({ definition });
