import { Component, type ReactNode } from 'react';
import { messageOf } from '#lib/core';
import { Fault } from './controls.js';

/** A fault in one view must not take the operator's prompt and the other views with it. */
export class Contained extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: `This view has a fault of its own: ${messageOf(error)}. Reload the page; runs go on.` };
  }

  override render(): ReactNode {
    return this.state.fault === undefined ? this.props.children : <Fault message={this.state.fault} />;
  }
}
