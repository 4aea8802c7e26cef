import { randomUUID } from 'node:crypto';
import { Refusal } from './refusal';

export interface Task {
  readonly id: string;
  readonly projectId: string;
  title: string;
  done: boolean;
}

export interface Project {
  readonly id: string;
  name: string;
  tasks: Task[];
}

const SAMPLES: Record<string, Record<string, string[]>> = {
  ada: {
    'Translation notes': ['Finish note G', 'Check the tables', 'Send the proofs'],
    'Analytical Engine': ['Order punched cards', 'Write the first program', 'Oil the mill'],
  },
  bob: { 'Garden shed': ['Pour the base', 'Paint the door'], 'Bike repair': ['Fit a new chain'] },
  cleo: { 'River cruise': ['Book the boat', 'Invite the guests'] },
};

/** One user's projects. Another user's ids mean nothing here. */
export class Projects {
  list: Project[] = [];

  constructor(userId: string) {
    const samples = Object.hasOwn(SAMPLES, userId) ? SAMPLES[userId]! : {};
    for (const [name, titles] of Object.entries(samples)) {
      const { id } = this.add(name);
      titles.forEach((title, index) => (this.addTask(id, title).done = index === 0));
    }
  }

  add(name: string): Project {
    const project = { id: randomUUID(), name, tasks: [] };
    this.list.push(project);
    return project;
  }

  find(id: unknown): Project {
    return findIn(this.list, id, 'project');
  }

  remove(id: string): void {
    const project = this.find(id);
    this.list = this.list.filter((other) => other !== project);
  }

  addTask(projectId: unknown, title: string): Task {
    const project = this.find(projectId);
    const task = { id: randomUUID(), projectId: project.id, title, done: false };
    project.tasks.push(task);
    return task;
  }

  findTask(id: string): Task {
    const tasks = this.list.flatMap((project) => project.tasks);
    return findIn(tasks, id, 'task');
  }

  removeTask(id: string): void {
    const project = this.find(this.findTask(id).projectId);
    project.tasks = project.tasks.filter((task) => task.id !== id);
  }
}

function findIn<T extends { id: string }>(records: T[], id: unknown, kind: string): T {
  const record = records.find((candidate) => candidate.id === id);
  if (!record) throw new Refusal(404, `There is no such ${kind}.`);
  return record;
}
