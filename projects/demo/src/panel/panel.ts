import { Component, inject } from '@angular/core';
import { injectAuth } from 'authogonal';
import { ActionLog } from './action-log';
import { DemoServer } from './demo-server';
import { Experiments } from './experiments';
import { ModeSwitch } from './mode-switch';
import { TokenCountdown } from './token-countdown';

@Component({
  selector: 'app-panel',
  imports: [ActionLog, Experiments, ModeSwitch, TokenCountdown],
  templateUrl: './panel.html',
  styleUrl: './panel.css',
})
export class Panel {
  protected readonly auth = injectAuth();
  protected readonly server = inject(DemoServer).state;
}
