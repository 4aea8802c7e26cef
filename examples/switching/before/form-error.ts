import type { HttpErrorResponse } from '@angular/common/http';
import type { FormError } from '../shared/error-list';

export function toFormError(failure: unknown): FormError {
  return { fields: (failure as HttpErrorResponse).error?.errors };
}
