// An example in the style that ENiGMA½ documents: CommonJS, callbacks, and `core` files.
const { MenuModule } = require('../../core/menu_module.js');
const { getModDatabasePath, getTransactionDatabase } = require('../../core/database.js');
const async = require('async');
const moment = require('moment');
const sqlite3 = require('sqlite3');

exports.moduleInfo = {
  name: 'Guest book',
  desc: 'Each caller may leave one greeting',
  author: 'Lightbar',
  packageName: 'lightbar.guest-book',
};

const VIEW = { entries: 1, greeting: 2 };
const CREATE_TABLE = `CREATE TABLE IF NOT EXISTS guests
  (user_id INTEGER PRIMARY KEY, user_name TEXT NOT NULL, greeting TEXT NOT NULL, signed_at INTEGER NOT NULL)`;

// A list would show "|04" in a greeting as red. Doubled, a bar is only a bar.
const asText = (text) => text.replaceAll('|', '||');

exports.getModule = class GuestBook extends MenuModule {
  constructor(options) {
    super(options);
    this.menuMethods = {
      sign: (formData, _extraArgs, cb) => {
        const greeting = formData.value.greeting.trim();
        if (!greeting) return cb(null);
        this.setViewText('book', VIEW.greeting, '');
        return async.series([(next) => this.store(greeting, next), (next) => this.showEntries(next)], cb);
      },
    };
  }

  mciReady(mciData, cb) {
    async.series(
      [
        (next) => {
          this.database = getTransactionDatabase(
            new sqlite3.Database(getModDatabasePath(exports.moduleInfo), next),
          );
        },
        (next) => this.database.run(CREATE_TABLE, next),
        (next) => this.prepViewController('book', 0, mciData.menu, next),
        (next) => this.validateMCIByViewIds('book', [VIEW.entries, VIEW.greeting], next),
        (next) => this.showEntries(next),
      ],
      cb,
    );
  }

  leave() {
    this.database?.close();
    super.leave();
  }

  store(greeting, cb) {
    const { userId, username } = this.client.user;
    this.database.run(
      'REPLACE INTO guests VALUES (?, ?, ?, ?)',
      [userId, username, greeting, Date.now()],
      cb,
    );
  }

  showEntries(cb) {
    const list = this.getView('book', VIEW.entries);
    this.database.all(
      'SELECT * FROM guests ORDER BY signed_at DESC LIMIT ?',
      [list.dimens.height],
      (err, rows) => {
        if (err) return cb(err);
        list.setItems(
          rows.map((row) => ({
            userName: asText(row.user_name),
            greeting: asText(row.greeting),
            date: moment(row.signed_at).format(this.getDateFormat()),
          })),
        );
        list.redraw();
        return cb(null);
      },
    );
  }
};
