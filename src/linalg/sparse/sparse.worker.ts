import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { type Board, serve } from '../../base/team.js';
import { loopTasks } from './loops.js';
import { kernelTask } from './simd.js';

const { board } = workerData as { board: Board };
const objects: unknown[] = [];

/** An object is posted before any job names it. */
function objectOf(number: number): unknown {
  while (objects.length <= number) {
    const received = parentPort && receiveMessageOnPort(parentPort);
    if (!received) throw new Error(`Object ${number} has not reached this thread.`);
    objects.push(received.message);
  }
  return objects[number];
}

serve(board, [...loopTasks(objectOf), kernelTask(objectOf)]);
