export class Dispatcher {}
export class GuildObject {}
export class Sender {}
