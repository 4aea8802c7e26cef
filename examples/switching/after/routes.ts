import type { Routes } from '@angular/router';
import { authGuard, guestGuard } from 'authogonal/signals';
import { EditorPage } from '../shared/editor-page';
import { HomePage } from '../shared/home-page';
import { LoginPage } from './login-page';
import { ProfilePage } from './profile-page';
import { SignUpPage } from './sign-up-page';

export const routes: Routes = [
  { path: '', component: HomePage },
  { path: 'login', component: LoginPage, canActivate: [guestGuard] },
  { path: 'sign-up', component: SignUpPage, canActivate: [guestGuard] },
  { path: 'editor', component: EditorPage, canActivate: [authGuard] },
  { path: 'profile', component: ProfilePage, canActivate: [authGuard] },
];
