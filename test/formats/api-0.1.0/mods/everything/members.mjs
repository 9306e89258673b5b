// The members that each type of release 0.1.0 always has.
const MEMBERS = {
  'BoardAccess': 'config now onlineCallers recentCalls interruptAll incrementUserStat openDatabase',
  'Client': 'node user log remoteAddress session currentTheme currentMenuModule term board acs interruptQueue menuStack isLocal waitForKeyPress end on',
  'EventContext': 'board event dueAt attempt trigger last log signal params state save',
  'FormData': 'id submitId value',
  'ListView': 'items focusedItemIndex setItems setFocusItems setHotKeys setSort setItemSpacing getItems getItem getCount removeItem getFocusItemIndex setFocusItemIndex focusNext focusPrevious focusFirst focusLast drawItem invalidateRenderCache getData setPropertyValue onKeyPress id mciCode position dimens acceptsFocus acceptsInput hasFocus submit submitArgName omitFromSubmission getId getWidth getHeight getSGR getFocusSGR setPosition setDimension setWidth setHeight redraw setFocus start stop',
  'MenuModule': 'menuName menuConfig client menuMethods viewControllers cls submitFormData enter initSequence displayQueuedInterruptions beforeArt mciReady finishedLoading leave getSaveState restoreSavedState getMenuResult gotoMenu nextMenu prevMenu haveNext reload displayAsset pausePrompt readKey setTimer standardMCIReadyHandler prepViewController prepViewControllerWithArt displayArtAndPrepViewController promptForInput addViewController removeViewController detachViewControllers getView setViewText updateCustomViewTextsWithFilter refreshPredefinedMciViewsByCode validateMCIByViewIds validateConfigFields getDateFormat getTimeFormat getDateTimeFormat',
  'MenuModuleOptions': 'menuName menuConfig client extraArgs lastMenuResult',
  'ModContext': 'events board log signal',
  'ModDatabase': 'run get all exec transaction',
  'MultiLineView': 'mode maxLength setWidth setPropertyValue setText setLines setFormatted clearText setAnsi addText insertText deleteLine getData getLines getLineCount getCharacterLength isEditMode isPreviewMode getTextEditMode getEditPosition setEditPosition setLineColours scrollBy scrollDocumentUp scrollDocumentDown keyPressPageUp keyPressPageDown cursorStartOfDocument cursorEndOfDocument setFindQuery gotoFirstMatch findNext findPrev clearFind getFindMatchCount redraw id mciCode position dimens acceptsFocus acceptsInput hasFocus submit submitArgName omitFromSubmission getId getWidth getHeight getSGR getFocusSGR setPosition setDimension setHeight setFocus onKeyPress start stop',
  'TextView': 'setText setStyledText clearText getData setPropertyValue redraw id mciCode position dimens acceptsFocus acceptsInput hasFocus submit submitArgName omitFromSubmission getId getWidth getHeight getSGR getFocusSGR setPosition setDimension setWidth setHeight setFocus onKeyPress start stop',
  'User': 'userId username groups properties isAuthenticated isSysOp isGroupMember getProperty getPropertyAsNumber getAge getAccountDays persistProperty removeProperty persistProperties incrementProperty toJSON',
  'ViewController': 'client formId loadFromMenuConfig loadFromPromptConfig getView hasView getViewsByMciCode getFocusedView getFormData setFocus suspend attachClientEvents detachClientEvents switchFocus resetInitialFocus nextFocus redrawAll submitForm',
  'scheduler.EventContext': 'event dueAt attempt trigger last log signal params state save',
  'scheduler.Schedule': 'events event command adjust nextDue couldStart dueFirst',
  'scheduler.EventStatus': 'name status paused waitingFor next runs failures failuresInARow last schedule intervalSeconds listedAs timezone action parallel require',
  'scheduler.Run': 'dueAt startedAt finishedAt number event trigger attempt durationMs result error output',
  'scheduler.ScheduleDescription': 'intervalSeconds parsedAs listedAs next',
  'scheduler.Scheduler': 'update event start stop list services history runNow pause resume subscribe',
  'testing.TestBoard': 'errors access addUser call advance runEvent stop',
  'testing.Cell': 'char fg bg',
  'testing.TestCaller': 'menu isConnected rows text output cell press sees settle hangUp',
};

/** @type {(objects: Partial<Record<keyof typeof MEMBERS, object | undefined>>) => void} */
export const requireMembers = (objects) => {
  for (const [type, object] of Object.entries(objects)) {
    const lost = Reflect.get(MEMBERS, type).split(' ').filter((/** @type {string} */ name) => !(name in Object(object)));
    if (lost.length > 0) throw new Error(`${type} has lost ${lost.join(', ')}`);
  }
};
