export class ProgramTooLarge extends Error {
  constructor(readonly limit: number) {
    super(`The compiled program would have more than ${limit} instructions.`);
    this.name = "ProgramTooLarge";
  }
}
