/** By their keys in `config.art`. */
export const UPLOAD_FORMS = { options: 0, processing: 1, fileDetails: 2, dupes: 3 } as const;

export const BROWSE_FORMS = {
  browse: 0,
  details: 1,
  detailsGeneral: 2,
  detailsNfo: 3,
  detailsFileList: 4,
} as const;
