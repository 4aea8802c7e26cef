import { Component } from '@angular/core';
import { DetailsForm } from './details-form';
import { NewPasswordForm } from './new-password-form';
import { PasskeyCard } from './passkey-card';

@Component({
  selector: 'app-profile-page',
  imports: [DetailsForm, NewPasswordForm, PasskeyCard],
  template: `
    <div class="stack">
      <h1>Profile</h1>
      <div class="cards">
        <app-details-form />
        <div class="stack">
          <app-new-password-form />
          <app-passkey-card />
        </div>
      </div>
    </div>
  `,
})
export class ProfilePage {}
