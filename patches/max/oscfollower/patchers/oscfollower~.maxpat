{
	"patcher": {
		"fileversion": 1,
		"appversion": {
			"major": 8,
			"minor": 0,
			"revision": 0,
			"architecture": "x64",
			"modernui": 1
		},
		"classnamespace": "box",
		"rect": [
			60,
			90,
			507,
			210
		],
		"openinpresentation": 0,
		"default_fontname": "Arial",
		"default_fontsize": 12,
		"boxes": [
			{
				"box": {
					"id": "obj-1",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						16,
						453,
						20
					],
					"text": "oscfollower~: follow a player through a score, and get its cues",
					"fontsize": 12
				}
			},
			{
				"box": {
					"id": "obj-2",
					"maxclass": "inlet",
					"numinlets": 0,
					"numoutlets": 1,
					"patching_rect": [
						20,
						60,
						26,
						26
					],
					"outlettype": [
						""
					],
					"comment": "player"
				}
			},
			{
				"box": {
					"id": "obj-3",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						52,
						60,
						54,
						20
					],
					"text": "player",
					"fontsize": 12
				}
			},
			{
				"box": {
					"id": "obj-4",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						104,
						68,
						22
					],
					"text": "p stream",
					"patcher": {
						"fileversion": 1,
						"appversion": {
							"major": 8,
							"minor": 0,
							"revision": 0,
							"architecture": "x64",
							"modernui": 1
						},
						"classnamespace": "box",
						"rect": [
							60,
							90,
							702,
							556
						],
						"openinpresentation": 0,
						"default_fontname": "Arial",
						"default_fontsize": 12,
						"boxes": [
							{
								"box": {
									"id": "obj-1",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										200,
										20,
										166,
										22
									],
									"outlettype": [
										""
									],
									"text": "count~ 0 128000000 1 0"
								}
							},
							{
								"box": {
									"id": "obj-2",
									"maxclass": "inlet",
									"numinlets": 0,
									"numoutlets": 1,
									"patching_rect": [
										20,
										20,
										26,
										26
									],
									"outlettype": [
										""
									],
									"comment": "player"
								}
							},
							{
								"box": {
									"id": "obj-3",
									"maxclass": "comment",
									"numinlets": 1,
									"numoutlets": 0,
									"patching_rect": [
										52,
										20,
										54,
										20
									],
									"text": "player",
									"fontsize": 12
								}
							},
							{
								"box": {
									"id": "obj-4",
									"maxclass": "newobj",
									"numinlets": 3,
									"numoutlets": 1,
									"patching_rect": [
										20,
										110,
										187,
										22
									],
									"outlettype": [
										""
									],
									"text": "poke~ #0-oscfollower-ring"
								}
							},
							{
								"box": {
									"id": "obj-5",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										110,
										66,
										68,
										22
									],
									"outlettype": [
										""
									],
									"text": "%~ 64000"
								}
							},
							{
								"box": {
									"id": "obj-6",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 1,
									"patching_rect": [
										460,
										20,
										194,
										22
									],
									"outlettype": [
										""
									],
									"text": "loadmess sizeinsamps 64000"
								}
							},
							{
								"box": {
									"id": "obj-7",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 2,
									"patching_rect": [
										460,
										56,
										201,
										22
									],
									"outlettype": [
										"",
										""
									],
									"text": "buffer~ #0-oscfollower-ring"
								}
							},
							{
								"box": {
									"id": "obj-8",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										260,
										66,
										61,
										22
									],
									"outlettype": [
										""
									],
									"text": "/~ 128."
								}
							},
							{
								"box": {
									"id": "obj-9",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										260,
										102,
										89,
										22
									],
									"outlettype": [
										""
									],
									"text": "snapshot~ 2"
								}
							},
							{
								"box": {
									"id": "obj-10",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										260,
										138,
										33,
										22
									],
									"outlettype": [
										""
									],
									"text": "int"
								}
							},
							{
								"box": {
									"id": "obj-11",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 3,
									"patching_rect": [
										260,
										174,
										54,
										22
									],
									"outlettype": [
										"",
										"",
										""
									],
									"text": "change"
								}
							},
							{
								"box": {
									"id": "obj-12",
									"maxclass": "comment",
									"numinlets": 1,
									"numoutlets": 0,
									"patching_rect": [
										320,
										174,
										362,
										20
									],
									"text": "the block being written: those before it are whole",
									"fontsize": 12
								}
							},
							{
								"box": {
									"id": "obj-13",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 1,
									"patching_rect": [
										260,
										210,
										117,
										22
									],
									"outlettype": [
										""
									],
									"text": "p unsent-blocks",
									"patcher": {
										"fileversion": 1,
										"appversion": {
											"major": 8,
											"minor": 0,
											"revision": 0,
											"architecture": "x64",
											"modernui": 1
										},
										"classnamespace": "box",
										"rect": [
											60,
											90,
											412,
											352
										],
										"openinpresentation": 0,
										"default_fontname": "Arial",
										"default_fontsize": 12,
										"boxes": [
											{
												"box": {
													"id": "obj-1",
													"maxclass": "inlet",
													"numinlets": 0,
													"numoutlets": 1,
													"patching_rect": [
														20,
														20,
														26,
														26
													],
													"outlettype": [
														""
													],
													"comment": "the block being written"
												}
											},
											{
												"box": {
													"id": "obj-2",
													"maxclass": "comment",
													"numinlets": 1,
													"numoutlets": 0,
													"patching_rect": [
														52,
														20,
														173,
														20
													],
													"text": "the block being written",
													"fontsize": 12
												}
											},
											{
												"box": {
													"id": "obj-3",
													"maxclass": "newobj",
													"numinlets": 1,
													"numoutlets": 3,
													"patching_rect": [
														20,
														56,
														61,
														22
													],
													"outlettype": [
														"",
														"",
														""
													],
													"text": "t i i i"
												}
											},
											{
												"box": {
													"id": "obj-4",
													"maxclass": "newobj",
													"numinlets": 2,
													"numoutlets": 1,
													"patching_rect": [
														60,
														110,
														264,
														22
													],
													"outlettype": [
														""
													],
													"text": "expr ($i1 - $i2 + 1000000) % 1000000"
												}
											},
											{
												"box": {
													"id": "obj-5",
													"maxclass": "newobj",
													"numinlets": 3,
													"numoutlets": 1,
													"patching_rect": [
														60,
														146,
														82,
														22
													],
													"outlettype": [
														""
													],
													"text": "clip 1 400"
												}
											},
											{
												"box": {
													"id": "obj-6",
													"maxclass": "newobj",
													"numinlets": 1,
													"numoutlets": 2,
													"patching_rect": [
														60,
														182,
														47,
														22
													],
													"outlettype": [
														"",
														""
													],
													"text": "t i i"
												}
											},
											{
												"box": {
													"id": "obj-7",
													"maxclass": "comment",
													"numinlets": 1,
													"numoutlets": 0,
													"patching_rect": [
														170,
														146,
														222,
														36
													],
													"text": "after a longer stall, the daemon counts the rest as lost",
													"fontsize": 12
												}
											},
											{
												"box": {
													"id": "obj-8",
													"maxclass": "newobj",
													"numinlets": 2,
													"numoutlets": 3,
													"patching_rect": [
														60,
														226,
														61,
														22
													],
													"outlettype": [
														"",
														"",
														""
													],
													"text": "uzi 1 0"
												}
											},
											{
												"box": {
													"id": "obj-9",
													"maxclass": "newobj",
													"numinlets": 3,
													"numoutlets": 1,
													"patching_rect": [
														60,
														270,
														306,
														22
													],
													"outlettype": [
														""
													],
													"text": "expr ($i1 - $i2 + $i3 + 1000000) % 1000000"
												}
											},
											{
												"box": {
													"id": "obj-10",
													"maxclass": "outlet",
													"numinlets": 1,
													"numoutlets": 0,
													"patching_rect": [
														60,
														306,
														26,
														26
													],
													"comment": "each new block's number, oldest first"
												}
											},
											{
												"box": {
													"id": "obj-11",
													"maxclass": "comment",
													"numinlets": 1,
													"numoutlets": 0,
													"patching_rect": [
														92,
														306,
														271,
														20
													],
													"text": "each new block's number, oldest first",
													"fontsize": 12
												}
											}
										],
										"lines": [
											{
												"patchline": {
													"source": [
														"obj-1",
														0
													],
													"destination": [
														"obj-3",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-3",
														1
													],
													"destination": [
														"obj-4",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-3",
														0
													],
													"destination": [
														"obj-4",
														1
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-5",
														0
													],
													"destination": [
														"obj-6",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-4",
														0
													],
													"destination": [
														"obj-5",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-6",
														0
													],
													"destination": [
														"obj-8",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-8",
														2
													],
													"destination": [
														"obj-9",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-6",
														1
													],
													"destination": [
														"obj-9",
														1
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-3",
														2
													],
													"destination": [
														"obj-9",
														2
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-9",
														0
													],
													"destination": [
														"obj-10",
														0
													]
												}
											}
										]
									}
								}
							},
							{
								"box": {
									"id": "obj-14",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 3,
									"patching_rect": [
										260,
										246,
										61,
										22
									],
									"outlettype": [
										"",
										"",
										""
									],
									"text": "t b i i"
								}
							},
							{
								"box": {
									"id": "obj-15",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 3,
									"patching_rect": [
										20,
										290,
										75,
										22
									],
									"outlettype": [
										"",
										"",
										""
									],
									"text": "uzi 128 0"
								}
							},
							{
								"box": {
									"id": "obj-16",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										20,
										370,
										33,
										22
									],
									"outlettype": [
										""
									],
									"text": "+ 0"
								}
							},
							{
								"box": {
									"id": "obj-17",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 1,
									"patching_rect": [
										130,
										330,
										166,
										22
									],
									"outlettype": [
										""
									],
									"text": "expr ($i1 % 500) * 128"
								}
							},
							{
								"box": {
									"id": "obj-18",
									"maxclass": "newobj",
									"numinlets": 3,
									"numoutlets": 1,
									"patching_rect": [
										20,
										406,
										187,
										22
									],
									"outlettype": [
										""
									],
									"text": "peek~ #0-oscfollower-ring"
								}
							},
							{
								"box": {
									"id": "obj-19",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 2,
									"patching_rect": [
										20,
										442,
										96,
										22
									],
									"outlettype": [
										"",
										""
									],
									"text": "zl.group 128"
								}
							},
							{
								"box": {
									"id": "obj-20",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 1,
									"patching_rect": [
										20,
										478,
										138,
										22
									],
									"outlettype": [
										""
									],
									"text": "prepend /audio 0 0"
								}
							},
							{
								"box": {
									"id": "obj-21",
									"maxclass": "newobj",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										340,
										370,
										68,
										22
									],
									"outlettype": [
										""
									],
									"text": "pack 0 0"
								}
							},
							{
								"box": {
									"id": "obj-22",
									"maxclass": "comment",
									"numinlets": 1,
									"numoutlets": 0,
									"patching_rect": [
										414,
										370,
										208,
										20
									],
									"text": "block number and sample rate",
									"fontsize": 12
								}
							},
							{
								"box": {
									"id": "obj-23",
									"maxclass": "message",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										340,
										406,
										124,
										22
									],
									"outlettype": [
										""
									],
									"text": "set /audio $1 $2"
								}
							},
							{
								"box": {
									"id": "obj-24",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 1,
									"patching_rect": [
										440,
										290,
										68,
										22
									],
									"outlettype": [
										""
									],
									"text": "loadbang"
								}
							},
							{
								"box": {
									"id": "obj-25",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 4,
									"patching_rect": [
										440,
										326,
										75,
										22
									],
									"outlettype": [
										"",
										"",
										"",
										""
									],
									"text": "dspstate~"
								}
							},
							{
								"box": {
									"id": "obj-26",
									"maxclass": "newobj",
									"numinlets": 1,
									"numoutlets": 0,
									"patching_rect": [
										20,
										514,
										89,
										22
									],
									"text": "p to-daemon",
									"patcher": {
										"fileversion": 1,
										"appversion": {
											"major": 8,
											"minor": 0,
											"revision": 0,
											"architecture": "x64",
											"modernui": 1
										},
										"classnamespace": "box",
										"rect": [
											60,
											90,
											526,
											212
										],
										"openinpresentation": 0,
										"default_fontname": "Arial",
										"default_fontsize": 12,
										"boxes": [
											{
												"box": {
													"id": "obj-1",
													"maxclass": "inlet",
													"numinlets": 0,
													"numoutlets": 1,
													"patching_rect": [
														20,
														20,
														26,
														26
													],
													"outlettype": [
														""
													],
													"comment": "a command"
												}
											},
											{
												"box": {
													"id": "obj-2",
													"maxclass": "comment",
													"numinlets": 1,
													"numoutlets": 0,
													"patching_rect": [
														52,
														20,
														75,
														20
													],
													"text": "a command",
													"fontsize": 12
												}
											},
											{
												"box": {
													"id": "obj-3",
													"maxclass": "newobj",
													"numinlets": 1,
													"numoutlets": 0,
													"patching_rect": [
														20,
														170,
														152,
														22
													],
													"text": "udpsend 127.0.0.1 #1"
												}
											},
											{
												"box": {
													"id": "obj-4",
													"maxclass": "newobj",
													"numinlets": 1,
													"numoutlets": 1,
													"patching_rect": [
														210,
														20,
														68,
														22
													],
													"outlettype": [
														""
													],
													"text": "loadbang"
												}
											},
											{
												"box": {
													"id": "obj-5",
													"maxclass": "newobj",
													"numinlets": 2,
													"numoutlets": 1,
													"patching_rect": [
														210,
														56,
														54,
														22
													],
													"outlettype": [
														""
													],
													"text": "int #1"
												}
											},
											{
												"box": {
													"id": "obj-6",
													"maxclass": "newobj",
													"numinlets": 2,
													"numoutlets": 2,
													"patching_rect": [
														210,
														92,
														47,
														22
													],
													"outlettype": [
														"",
														""
													],
													"text": "sel 0"
												}
											},
											{
												"box": {
													"id": "obj-7",
													"maxclass": "message",
													"numinlets": 2,
													"numoutlets": 1,
													"patching_rect": [
														210,
														128,
														75,
														22
													],
													"outlettype": [
														""
													],
													"text": "port 9000"
												}
											},
											{
												"box": {
													"id": "obj-8",
													"maxclass": "comment",
													"numinlets": 1,
													"numoutlets": 0,
													"patching_rect": [
														263,
														92,
														243,
														20
													],
													"text": "an argument that is left out is 0",
													"fontsize": 12
												}
											}
										],
										"lines": [
											{
												"patchline": {
													"source": [
														"obj-4",
														0
													],
													"destination": [
														"obj-5",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-5",
														0
													],
													"destination": [
														"obj-6",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-6",
														0
													],
													"destination": [
														"obj-7",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-7",
														0
													],
													"destination": [
														"obj-3",
														0
													]
												}
											},
											{
												"patchline": {
													"source": [
														"obj-1",
														0
													],
													"destination": [
														"obj-3",
														0
													]
												}
											}
										]
									}
								}
							}
						],
						"lines": [
							{
								"patchline": {
									"source": [
										"obj-2",
										0
									],
									"destination": [
										"obj-4",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-1",
										0
									],
									"destination": [
										"obj-5",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-5",
										0
									],
									"destination": [
										"obj-4",
										1
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-6",
										0
									],
									"destination": [
										"obj-7",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-8",
										0
									],
									"destination": [
										"obj-9",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-9",
										0
									],
									"destination": [
										"obj-10",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-10",
										0
									],
									"destination": [
										"obj-11",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-1",
										0
									],
									"destination": [
										"obj-8",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-13",
										0
									],
									"destination": [
										"obj-14",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-11",
										0
									],
									"destination": [
										"obj-13",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-14",
										0
									],
									"destination": [
										"obj-15",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-15",
										2
									],
									"destination": [
										"obj-16",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-14",
										1
									],
									"destination": [
										"obj-17",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-17",
										0
									],
									"destination": [
										"obj-16",
										1
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-18",
										0
									],
									"destination": [
										"obj-19",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-19",
										0
									],
									"destination": [
										"obj-20",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-16",
										0
									],
									"destination": [
										"obj-18",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-14",
										2
									],
									"destination": [
										"obj-21",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-21",
										0
									],
									"destination": [
										"obj-23",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-23",
										0
									],
									"destination": [
										"obj-20",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-24",
										0
									],
									"destination": [
										"obj-25",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-25",
										1
									],
									"destination": [
										"obj-21",
										1
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-20",
										0
									],
									"destination": [
										"obj-26",
										0
									]
								}
							}
						]
					}
				}
			},
			{
				"box": {
					"id": "obj-5",
					"maxclass": "inlet",
					"numinlets": 0,
					"numoutlets": 1,
					"patching_rect": [
						200,
						60,
						26,
						26
					],
					"outlettype": [
						""
					],
					"comment": "commands"
				}
			},
			{
				"box": {
					"id": "obj-6",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						232,
						60,
						68,
						20
					],
					"text": "commands",
					"fontsize": 12
				}
			},
			{
				"box": {
					"id": "obj-7",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 3,
					"patching_rect": [
						200,
						104,
						166,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "oscfollower.link #1 #2"
				}
			},
			{
				"box": {
					"id": "obj-8",
					"maxclass": "outlet",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						40,
						164,
						26,
						26
					],
					"comment": "cue number"
				}
			},
			{
				"box": {
					"id": "obj-9",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						72,
						164,
						82,
						20
					],
					"text": "cue number",
					"fontsize": 12
				}
			},
			{
				"box": {
					"id": "obj-10",
					"maxclass": "outlet",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						210,
						164,
						26,
						26
					],
					"comment": "messages"
				}
			},
			{
				"box": {
					"id": "obj-11",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						242,
						164,
						68,
						20
					],
					"text": "messages",
					"fontsize": 12
				}
			},
			{
				"box": {
					"id": "obj-12",
					"maxclass": "outlet",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						380,
						164,
						26,
						26
					],
					"comment": "connected"
				}
			},
			{
				"box": {
					"id": "obj-13",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						412,
						164,
						75,
						20
					],
					"text": "connected",
					"fontsize": 12
				}
			}
		],
		"lines": [
			{
				"patchline": {
					"source": [
						"obj-2",
						0
					],
					"destination": [
						"obj-4",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-7",
						0
					],
					"destination": [
						"obj-8",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-7",
						1
					],
					"destination": [
						"obj-10",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-7",
						2
					],
					"destination": [
						"obj-12",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-5",
						0
					],
					"destination": [
						"obj-7",
						0
					]
				}
			}
		]
	}
}
